"""The register's records that forms choose among."""

from methods.liquids.library import SOLIDS
from metrology.register.models import Asset, Lot, ReferenceValue
from metrology.web.offers import Offer, offering

_OF_ASSETS = "Name or serial number"


@offering
def assets(*kinds: str) -> Offer:
    """Without a kind, all."""
    return Offer(Asset.objects.filter(kind__in=kinds) if kinds else Asset.objects.all(), _OF_ASSETS)


@offering
def instruments(*drivers: str) -> Offer:
    connected = Asset.objects.filter(driver__in=drivers).exclude(address="")
    return Offer(connected.exclude(status=Asset.Status.RETIRED), _OF_ASSETS)


@offering
def lots(matter: str = "", *_: str) -> Offer:
    """Without a matter, all."""

    def label(lot: Lot) -> str:
        return f"{lot.code}: {lot.contents}" + (f" (through {lot.expires})" if lot.expires else "")

    if not matter:
        return Offer(Lot.objects.all(), "Lot code")
    chosen = Lot.objects.filter if matter == "solids" else Lot.objects.exclude
    return Offer(chosen(liquid__in=SOLIDS), "Lot code", label)


@offering
def certified_values(*quantities: str) -> Offer:
    """Those on outside certificates."""

    def label(value: ReferenceValue) -> str:
        assert value.certificate
        return (
            f"{value.certificate.asset}, {value.certificate.number} ({value.dated}): "
            f"{value.label.lower()} {value.text}{value.holds_at}"
        )

    values = ReferenceValue.objects.filter(
        quantity__in=quantities, withdrawn="", certificate__withdrawn="", corrects=None
    )
    return Offer(values.select_related("certificate__asset"), "Asset or certificate number", label)
