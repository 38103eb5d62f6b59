rule topic_audit:
    input:
        session.needs(audit_tasks.topic_audit, "name"),
    output:
        "{root}/cache/audit/{name}.json",
    log:
        "{root}/logs/audit/{name}.log",
    wildcard_constraints:
        name=one_of(catalogue.TOPICS),
    priority: 1
    localrule: True
    shell:
        RUN_JOB


rule audit_tables:
    input:
        session.needs(audit_tasks.audit_tables),
    output:
        [
            report(f"{{root}}/audit/{name}.csv", category="Audit", labels={"Table": name})
            for name in ("claims", "errata", "checks")
        ],
        "{root}/audit/claims.tex",
    log:
        "{root}/logs/audit/tables.log",
    localrule: True
    shell:
        RUN_JOB


rule page:
    input:
        session.needs(audit_tasks.page),
    output:
        multiext("{root}/report/", "index.html", "source.html"),
    log:
        "{root}/logs/audit/page.log",
    localrule: True
    shell:
        RUN_JOB


rule checks_passed:
    """Fails on a failed check, once the tables and the page are written."""
    input:
        session.needs(audit_tasks.checks_passed),
    output:
        "{root}/cache/audit/passed",
    log:
        "{root}/logs/audit/passed.log",
    localrule: True
    shell:
        RUN_JOB


rule verification:
    input:
        session.needs(audit_tasks.verification),
    output:
        multiext("{root}/audit/", "verify.txt", "summary.json"),
    log:
        "{root}/logs/audit/verify.log",
    localrule: True
    shell:
        RUN_JOB


rule verify:
    """Says whether this machine reproduced the released results, and fails if not."""
    input:
        f"{BASELINE}/audit/verify.txt",
    localrule: True
    shell:
        "cat {input:q} >&2; grep -q ^Reproduced {input:q}"
