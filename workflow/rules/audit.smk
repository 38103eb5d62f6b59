rule topic_audit:
    input:
        session.needs(Plan.topic_audit, "name"),
    output:
        "{root}/cache/audit/{name}.json",
    log:
        "{root}/logs/audit/{name}.log",
    wildcard_constraints:
        name=one_of(catalogue.TOPICS),
    priority: 1
    shell:
        RUN_JOB


rule audit_tables:
    input:
        session.needs(Plan.audit_tables),
    output:
        multiext("{root}/audit/", "claims.csv", "errata.csv", "checks.csv", "claims.tex"),
    log:
        "{root}/logs/audit/tables.log",
    shell:
        RUN_JOB


rule page:
    input:
        session.needs(Plan.page),
    output:
        "{root}/report/index.html",
    log:
        "{root}/logs/audit/page.log",
    shell:
        RUN_JOB


rule checks_passed:
    """Fails on a failed check, once the tables and the page are written."""
    input:
        session.needs(Plan.checks_passed),
    output:
        "{root}/cache/audit/passed",
    log:
        "{root}/logs/audit/passed.log",
    shell:
        RUN_JOB
