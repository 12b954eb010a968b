"""`metrology validate`: published examples, computed by the installed copy (ISO/IEC 17025, 7.11.2)."""
