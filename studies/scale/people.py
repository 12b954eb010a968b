"""The simulated laboratory's accounts."""

PASSWORD = "a simulated pass phrase"
CHIEF = "chief"
"""Has every role, and so may open every page."""
STAFF = {
    f"{role.replace('_', '-')}-{number}": role
    for role, count in (("technician", 20), ("quality_manager", 6), ("auditor", 4))
    for number in range(1, count + 1)
}
