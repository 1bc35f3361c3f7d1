"""One try at sending, with one time-out for the whole of it.

A socket's own time-out covers neither a name look-up, a hung mount, nor a server that drips bytes.
"""

import socket
import ssl
import threading
from collections.abc import Callable
from contextlib import suppress

from ...engine import GridcoverError


class Undelivered(GridcoverError):
    """This message was not taken, though the next may be."""


class Attempt:
    def __init__(self, target: str, timeout: float) -> None:
        self._target, self._timeout = target, timeout
        self._lock = threading.Lock()
        self._over = False
        self._sockets: list[socket.socket] = []

    def run(self, work: Callable[[], None]) -> None:
        """Raises `TimeoutError` or `ConnectionError` if the target as a whole is out of reach."""
        ended: list[Exception | None] = []

        def guarded() -> None:
            try:
                work()
                ended.append(None)
            except Exception as error:  # raised again on the caller's thread
                ended.append(error)

        thread = threading.Thread(target=guarded, name="gridcover-delivery", daemon=True)
        thread.start()
        try:
            thread.join(self._timeout)
            outcome = ended[0] if ended else TimeoutError()
        finally:
            self._hang_up()
        if outcome is not None:
            raise self._explained(outcome) from None

    def connect(self, host: str, port: int, tls: ssl.SSLContext | None) -> socket.socket:
        # Longer than the attempt, so that a silent server is always reported in the same words.
        connection = socket.create_connection((host, port), self._timeout + 1)
        with self._lock:
            if self._over:
                connection.close()
                raise TimeoutError
            # TLS takes the socket over, so only a duplicate can still end it.
            self._sockets.append(connection.dup())
        return tls.wrap_socket(connection, server_hostname=host) if tls else connection

    def _hang_up(self) -> None:
        """An attempt that was given up must not deliver later, out of order."""
        with self._lock:
            self._over = True
            for connection in self._sockets:
                with connection, suppress(OSError):
                    connection.shutdown(socket.SHUT_RDWR)

    def _explained(self, error: Exception) -> Exception:
        target = self._target
        if isinstance(error, TimeoutError):
            return TimeoutError(f"{target} did not finish within {self._timeout:g} seconds")
        if isinstance(error, ssl.SSLCertVerificationError):
            cause = f"its certificate is not trusted ({error.verify_message})"
        elif isinstance(error, ssl.SSLError):
            cause = f"TLS failed ({error.reason or type(error).__name__})"
        elif isinstance(error, OSError):
            cause = error.strerror or str(error)
        else:
            return error
        return ConnectionError(f"{target}: {cause}")
