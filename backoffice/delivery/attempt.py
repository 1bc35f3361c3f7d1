"""One try at sending, with one time-out for the whole of it.

A socket's own time-out covers neither a name look-up, a hung mount, nor a server that drips bytes.
"""

import socket
import ssl
import threading
import time
from collections.abc import Callable
from contextlib import suppress

from ...engine import GridcoverError, RetryLater, Unconfirmed


class Undelivered(GridcoverError):
    """This message was not taken, though the next may be."""


class _Dropped(Unconfirmed, ConnectionError):
    """The line broke before the answer came."""


class Attempt:
    def __init__(self, target: str, timeout: float) -> None:
        self._target, self._timeout = target, timeout
        self._lock = threading.Lock()
        self._over = self._handed_over = False
        self._ends = time.monotonic() + timeout
        self._sockets: list[socket.socket] = []

    def run(self, work: Callable[[], None], *, carries_letter: bool = True) -> None:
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
            while not ended and (left := self._ends - time.monotonic()) > 0:
                thread.join(left)
            outcome = ended[0] if ended else TimeoutError()
        finally:
            self._hang_up()
        if outcome is not None:
            self._handed_over &= carries_letter
            raise self._explained(outcome) from None

    def hand_over(self, wait: float | None = None) -> None:
        """From here the target may have the message. With `wait`, it has that long to say so."""
        with self._lock:
            if self._over:
                raise TimeoutError
            self._handed_over = True
            if wait is not None:
                self._ends = max(self._ends, time.monotonic() + wait)
                self._timeout = max(self._timeout, wait)

    def answered(self) -> None:
        self._handed_over = False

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
            kind = Unconfirmed if self._handed_over else TimeoutError
            return kind(f"{target} did not finish within {self._timeout:g} seconds")
        if isinstance(error, RetryLater):
            return RetryLater(f"{target}: {error}", error.seconds)
        if isinstance(error, ssl.SSLCertVerificationError):
            cause = f"its certificate is not trusted ({error.verify_message})"
        elif isinstance(error, ssl.SSLError):
            cause = f"TLS failed ({error.reason or type(error).__name__})"
        elif isinstance(error, OSError):
            cause = error.strerror or str(error)
        else:
            return error
        return (_Dropped if self._handed_over else ConnectionError)(f"{target}: {cause}")
