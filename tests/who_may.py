"""Who may use each route, by method. No other method is taken, and HEAD goes with GET."""

NOBODY, NO_ROLE = "nobody", "newcomer"
ROLES = "technician manager auditor administrator"
LOGGED_IN, ANYONE = f"{ROLES} {NO_ROLE}", f"{ROLES} {NO_ROLE} {NOBODY}"
TRAIL = "manager auditor administrator"

PAGES = {
    ("GET", ANYONE): "health trust api:schema api:docs",
    ("GET POST", ANYONE): "login check presence",
    ("POST", LOGGED_IN): "logout",
    ("GET POST", LOGGED_IN): "password account codes",
    ("GET", ROLES): """search sample-file
        home assets asset outside lots lot liquids file capabilities runs run run-progress
        choices result result-json chain plot draft certificates certificate certificate-pdf certificate-dcc
        certificate-bundle certificate-progress asset-labels lot-labels run-probes probe lot-comparison
        acquisition-progress acquisition-plot asset-test-progress nonconformities nonconformity
        nonconformity-progress asset-drift probe-drift charts chart proficiency""",
    ("POST", ROLES): "certificate-recompute",
    ("GET", "technician"): "run-choose",
    ("GET POST", "technician"): """lot-standard run-repeat
        asset-new asset-edit event-new outside-new outside-value-new
        outside-withdraw lot-new lot-edit lot-value-new value-withdraw run-new run-edit asset-import
        lot-import value-import run-acquire asset-dcc run-abandon""",
    (
        "POST",
        "technician",
    ): """run-evaluate run-submit run-discard preview acquisition-stop acquired-use
        asset-test asset-off""",
    ("GET", "manager"): "queue",
    ("GET POST", "manager"): """review capability-new capability-edit certificate-amend certificate-withdraw
        nonconformity-new nonconformity-edit nonconformity-correct nonconformity-decide nonconformity-close
        asset-drift-limit chart-new chart-end point-decide proficiency-new round-withdraw""",
    ("POST", "manager"): "nonconformity-evaluate",
    ("GET", "administrator"): "people",
    ("GET POST", "administrator"): "person-new person-edit laboratory letterhead keys",
    ("POST", "administrator"): "token-revoke",  # of someone else's
    ("GET", TRAIL): "audit integrity-progress",
    ("GET POST", TRAIL): "integrity period-pack",
    ("POST", TRAIL): "certificate-pack",
}
API = {
    ("POST", ANYONE): "tokens-list",
    ("GET", LOGGED_IN): "me tokens-list tokens-detail",
    ("POST", LOGGED_IN): "me-password tokens-revoke",
    ("GET", ROLES): """me-agenda literature laboratory letterhead files-list files-detail files-content
        assets-list assets-detail assets-calibrations assets-probes assets-connection assets-labels
        asset-events-list asset-events-detail outside-calibrations-list outside-calibrations-detail
        lots-list lots-detail lots-comparison lots-labels reference-values-list reference-values-detail
        runs-list runs-detail runs-draft acquisitions-list acquisitions-detail acquisitions-offers jobs-list
        jobs-detail results-list results-detail results-document results-chain results-plot
        certificates-list certificates-detail certificates-pdf certificates-dcc certificates-bundle
        certificates-chain nonconformities-list nonconformities-detail nonconformities-impact
        nonconformities-workbook drift-detail control-charts-list control-charts-detail control-points-list
        control-points-detail rounds-list rounds-detail capabilities-list capabilities-detail""",
    ("POST", ROLES): "certificates-recompute",
    ("POST", "technician administrator"): "files-list",
    ("POST", "technician"): """files-read assets-list assets-test-connection assets-confirm-off
        asset-events-list outside-calibrations-list outside-calibrations-withdraw lots-list
        reference-values-list reference-values-withdraw imports-preview-list imports-enter-list
        imports-preview-dcc imports-enter-dcc runs-list runs-evaluate runs-submit runs-abandon
        acquisitions-list acquisitions-stop acquisitions-use""",
    ("PATCH", "technician"): "assets-detail lots-detail runs-detail",
    ("GET", "manager"): "runs-review",
    ("POST", "manager"): """runs-approve runs-send-back certificates-amend certificates-withdraw
        nonconformities-list nonconformities-correct nonconformities-evaluate nonconformities-decide
        nonconformities-close drift-limit control-charts-list control-charts-end control-points-decide
        rounds-list rounds-withdraw capabilities-list""",
    ("PATCH", "manager"): "nonconformities-detail capabilities-detail",
    ("GET", "administrator"): "people-detail keys-detail",
    ("GET POST", "administrator"): "people-list keys-list",
    ("PATCH", "administrator"): "people-detail laboratory letterhead",
    ("GET", TRAIL): "audit-list audit-detail audit-integrity audit-pack certificates-audit-pack",
    ("POST", TRAIL): "audit-check-integrity",
}


def table():
    """By route and method: who may."""
    found = {}
    for prefix, rules in (("", PAGES), ("api:", API)):
        for (methods, who), names in rules.items():
            for name in names.split():
                found.setdefault(prefix + name, {}).update(dict.fromkeys(methods.split(), who.split()))
    return found
