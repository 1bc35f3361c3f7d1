import pytest
from delivery.servers import HOST, PASSWORD, SECRET, mail_server

from gridcover.backoffice.delivery import load_channels, render
from gridcover.engine import GridcoverError

# No test sends through these two.
SMTP = '[smtp]\nhost = "mail.test"\nport = 587\nsender = "credit@networks.test"\n'
HOOK = f'[webhook]\nurl = "https://hooks.test/"\nsecret = "{SECRET}"\n'


@pytest.fixture
def config(tmp_path):
    def write(text):
        (tmp_path / "gridcover.toml").write_text(text, "utf-8")
        return tmp_path / "gridcover.toml"

    return write


def test_nothing_set_is_no_channel(config, monkeypatch):
    monkeypatch.setenv("GRIDCOVER_SMTP_HOST", "")
    assert load_channels() == load_channels(config("")) == {}


def test_a_file_sets_up_every_channel_with_secrets_from_the_environment(
    config, breach, hook, tls, tmp_path, monkeypatch
):
    with mail_server(starttls=tls.right) as server:
        file = config(f"""
            signature = "Example Networks"
            folder.path = "out"
            webhook = {{ url = "{hook.url}", allow_http = true }}
            recipients.users.acme = "all@acme.test"
            recipients.books.main.users.acme = ["a@acme.test", "b@acme.test"]
            [smtp]
            host = "{HOST}"
            port = {server.port}
            sender = "credit@networks.test"
            username = "desk"
            password = "overridden"
            ca_file = "{tls.ca_file}"
        """)
        monkeypatch.setenv("GRIDCOVER_CONFIG", str(file))
        monkeypatch.setenv("GRIDCOVER_SMTP_PASSWORD", PASSWORD)
        monkeypatch.setenv("GRIDCOVER_WEBHOOK_SECRET", SECRET)
        sent = {name: channel(breach) for name, channel in load_channels().items()}
    assert sent == {"folder": True, "smtp": True, "webhook": True}
    assert server.envelopes[0].rcpt_tos == ["a@acme.test", "b@acme.test"]
    assert (
        next((tmp_path / "out").glob("*.txt")).read_text("utf-8").endswith("\nExample Networks\n")
    )
    assert len(hook.requests) == 1


def test_the_environment_alone_is_enough(breach, monkeypatch):
    with mail_server() as server:
        for name, value in {
            "SMTP_HOST": HOST,
            "SMTP_PORT": str(server.port),
            "SMTP_SECURITY": "none",
            "SMTP_SENDER": "credit@networks.test",
            "SMTP_RECIPIENTS": "user, authority",
            "RECIPIENTS_USERS": '{"acme": "a@acme.test, b@acme.test"}',
        }.items():
            monkeypatch.setenv(f"GRIDCOVER_{name}", value)
        load_channels()["smtp"](breach)
    assert server.envelopes[0].rcpt_tos == ["a@acme.test", "b@acme.test"]


BAD = [
    ("[smpt]", "smpt: no such key; did you mean 'smtp'?"),
    (SMTP + 'pasword = "hunter2"', "smtp.pasword: no such key; did you mean 'password'?"),
    ("[smtp]", "smtp.host: is missing; set it in the config or as GRIDCOVER_SMTP_HOST"),
    (SMTP.replace("port = 587", ""), "smtp.port: is missing"),
    (SMTP.replace("587", '"587"'), "smtp.port: give a whole number"),
    (SMTP.replace("587", "0"), "smtp.port: give a number from 1 to 65535"),
    (SMTP.replace("mail.test", "me:hunter2@mail.test"), "smtp.host: give a host name"),
    (SMTP.replace("credit@", "A\\nBcc: x <credit@").replace('s.test"', 's.test>"'), "smtp.sender:"),
    (SMTP + 'security = "startls"', "did you mean 'starttls'?"),
    (SMTP + 'password = "hunter2"', "smtp.username: is missing"),
    (SMTP + 'password = ["hunter2"]', "smtp.password: give text"),
    (SMTP + 'username = "u"\npassword = "hunter2"\nsecurity = "none"', "never sent without TLS"),
    (SMTP + "password = hunter2", "not valid TOML: Invalid value (at "),
    (SMTP + "timeout = 300", "smtp.timeout: give more than 0 and at most 30 seconds"),
    (SMTP + "timeout = nan", "smtp.timeout: give more than 0"),
    (SMTP + 'ca_file = "absent.pem"', "smtp.ca_file: cannot be read"),
    (SMTP + 'ca_file = "gridcover.toml"', "smtp.ca_file: the file holds no PEM certificate"),
    (SMTP + 'recipients = ["users"]', "did you mean 'user'?"),
    ("smtp = 1", "smtp: give a table"),
    ('[webhook]\nsecret = "hunter2"', "webhook.url: is missing"),
    (HOOK.replace(SECRET, "hunter2"), "webhook.secret: write it as whsec_"),
    (HOOK.replace(SECRET, ""), "webhook.secret: write it as whsec_"),
    (HOOK.replace("https://", "http://me:hunter2@"), "webhook.url: use https"),
    (HOOK.replace("https://", "ftp://me:hunter2@"), "webhook.url: write it as"),
    (HOOK.replace("https://", "https://hunter2:1/x@"), "webhook.url: write it as"),
    (HOOK.replace(".test/", ".test:hunter2/"), "webhook.url: write it as"),
    ('folder.path = ""', "folder.path: give a path"),
    ('recipients.users.acme = "acme"', "recipients.users.acme: write each address as"),
    ('recipients.users.acme = "a@b.test\\r\\nDATA"', "recipients.users.acme: write each"),
    ("recipients.users.acme = 1", "recipients.users.acme: give an address"),
    ('recipients.books.gas.autority = "a@b.test"', "gas.autority: no such key; did you mean"),
    ('templates = "absent"', "absent is not a folder"),
]


@pytest.mark.parametrize(("text", "said"), BAD, ids=[said for _, said in BAD])
def test_a_bad_config_names_file_key_and_cause_and_no_secret(config, text, said):
    file = config(text)
    with pytest.raises(GridcoverError) as raised:
        load_channels(file)
    error = str(raised.value)
    assert error.startswith(f"{file}: ")
    assert said in error
    assert "hunter2" not in error and SECRET not in error


@pytest.mark.parametrize(
    ("name", "said"),
    [
        ("SMTP_PORT", "smtp.port: give a whole number"),
        ("SMTP_PASWORD", "no such setting; did you mean GRIDCOVER_SMTP_PASSWORD?"),
        ("WEBHOOK_SECRET", "webhook.secret: write it as"),
        ("RECIPIENTS_USERS", "recipients.users: give a table"),
    ],
)
def test_a_bad_variable_is_named_and_not_repeated(config, monkeypatch, name, said):
    monkeypatch.setenv(f"GRIDCOVER_{name}", "hunter2")
    with pytest.raises(GridcoverError) as raised:
        load_channels(config(SMTP + HOOK))
    assert str(raised.value).startswith(f"GRIDCOVER_{name}: {said}")
    assert "hunter2" not in str(raised.value)


def test_a_missing_file_is_an_error_and_not_a_book_with_no_channels(tmp_path, monkeypatch):
    monkeypatch.setenv("GRIDCOVER_CONFIG", str(tmp_path / "absent.toml"))
    with pytest.raises(GridcoverError, match=r"absent\.toml: the config cannot be read"):
        load_channels()


def test_rendering_needs_no_secret(config, breach):
    file = config('\ufeffsignature = "The desk"\nwebhook.url = "https://hooks.test/"')
    assert render(breach, file).body.endswith("\nThe desk\n")
