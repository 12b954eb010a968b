"""Who owns an instrument. VISA's locks do not hold on sockets and serial ports, so the database decides."""

from ipaddress import ip_address

from django.conf import settings

from instruments.drivers.connection import Connection
from methods.refusal import Refusal
from metrology.acquisition.models import Acquisition, Claim
from metrology.register.models import Asset


def connection(asset: Asset) -> Connection:
    """The only way to an address, so none is opened that the register does not hold."""
    if not (asset.driver and asset.address):
        raise Refusal(f"{asset} has no driver and VISA address in the register.")
    if settings.DEMO and not _is_loopback(asset.address):
        raise Refusal(f"{asset}: the demo talks only to simulators on 127.0.0.1.")
    return Connection(asset.name, asset.driver, asset.address, asset.serial, asset.baud_rate)


def claim(asset: Asset, acquisition: Acquisition | None) -> None:
    """Call it inside `trail.changing`."""
    if held := Claim.objects.filter(asset=asset).first():
        if held.doubt:
            raise Refusal(f"{asset} may still be on since earlier work. See to that on its page first.")
        user = f"{held.acquisition} of {held.acquisition.run}" if held.acquisition else "a connection test"
        raise Refusal(f"{asset} is in use by {user}.")
    Claim.objects.create(asset=asset, acquisition=acquisition, address=asset.address)


def _is_loopback(address: str) -> bool:
    try:
        return address.startswith("TCPIP") and ip_address(address.split("::")[1]).is_loopback
    except ValueError:
        return False
