"""`xacml login`."""

from .admin import Admin, as_admin


@as_admin
def command(admin: Admin) -> None:
    """Print a link that logs in to a running server's console. It works once, for ten minutes."""
    print(admin.url + admin.call("POST", "/logins").json()["path"])
