name: write-only
title: Write-only access
description: The writer that you named may add files, but can neither read nor delete any.
when: { answers.writer: true }
requires: { bucket: ^1 }

outputs:
  writer: { label: Writer, value: "{{answers.writer}}" }
  upload:
    label: Upload as the writer
    help: The `--acl` option lets the bucket's owner read the file, which on Ceph it otherwise cannot.
    as: command
    value: aws s3 cp FILE s3://{{outputs.bucket.name}}/ --acl bucket-owner-full-control --profile {{outputs.bucket.name}}
