rule topic_audit:
    """Judges a topic's claims, computes its errata both ways and runs its checks."""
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
    """Gathers the topics' claims, errata and checks into tables."""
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
    """Writes the reviewer's page, with its own copies of all that it shows and links to."""
    input:
        session.needs(audit_tasks.page),
    output:
        multiext("{root}/report/", "index.html", "source.html"),
        [f"{{root}}/report/images/{name}.png" for name in catalogue.THESIS_FIGURES],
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
    """Summarises every dataset and verdict, and compares them with the release's."""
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
    """Says where the results were computed, and fails unless they agree with the release."""
    input:
        f"{BASELINE}/audit/verify.txt",
    localrule: True
    shell:
        "cat {input:q} >&2; grep -qE '^(Reproduced|Compared only):' {input:q}"
