from metrology.register.models.assets import Asset, AssetEvent, OutsideCalibration, Recorder
from metrology.register.models.capabilities import Capability
from metrology.register.models.lots import Lot, liquid_choices
from metrology.register.models.raw_files import RawFile
from metrology.register.models.values import ASSET_QUANTITIES, LOT_QUANTITIES, ReferenceValue

__all__ = [
    "ASSET_QUANTITIES",
    "LOT_QUANTITIES",
    "Asset",
    "AssetEvent",
    "Capability",
    "Lot",
    "OutsideCalibration",
    "RawFile",
    "Recorder",
    "ReferenceValue",
    "liquid_choices",
]
