name: backups
title: Backups
description: A bucket that keeps earlier versions, and deletes them when they are old.
providers: [local, s3]

steps:
  - id: storage
    title: Storage
    inputs:
      bucket:
        type: string
        title: Bucket name
        default: "{{deployment.name}}"
      retentionDays:
        type: integer
        title: Keep earlier versions for
        x-unit: days
        minimum: 1
        default: 30

components:
  - name: bucket
    title: Versioned bucket
    resources:
      - id: bucket
        name: "{{answers.bucket}}"
        kind: bucket
        spec:
          versioning: Enabled
          lifecycle:
            - ID: retention
              Status: Enabled
              Filter: {}
              NoncurrentVersionExpiration:
                NoncurrentDays: "{{answers.retentionDays}}"
    outputs:
      name: { label: Bucket, value: "{{resources.bucket.name}}" }
