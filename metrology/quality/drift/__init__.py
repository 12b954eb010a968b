"""How an asset, or one probe of an array, has moved from calibration to calibration."""
