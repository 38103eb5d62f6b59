for target in describe_targets():
    if target != "all":

        rule:
            name:
                target
            input:
                session.files(target_files, BASELINE, target),
