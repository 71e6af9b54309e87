name: log-archive
title: Log archive
description: A private bucket that logs are added to, and that deletes them when they are old enough.
providers: [local, s3, nine]

steps:
  - id: storage
    title: Storage
    inputs:
      bucket:
        type: string
        title: Bucket name
        description: A bucket is a named place for files. Others may share the service, so choose a name that only you would use.
        pattern: "^[a-z0-9][a-z0-9.-]{1,61}[a-z0-9]$"
        x-pattern-message: Use 3 to 63 lower-case letters, digits, dots and hyphens, with a letter or digit at each end.
        default: "{{deployment.name}}"
      location:
        when: { connection.provider: nine }
        title: Location
        description: It cannot be changed later.
        enum: [nine-cz42, nine-es34]
        default:
          $if: { defaults.region: nine-es34 }
          then: "{{defaults.region}}"
          else: nine-cz42
      labels:
        when: { not: { connection.provider: nine } }
        type: object
        title: Labels
        description: For finding the bucket, and for sorting its costs.
        additionalProperties: { type: string }
        optional: true
        default: "{{defaults.labels}}"

  - id: retention
    title: Retention
    inputs:
      retentionDays:
        type: integer
        title: Keep logs for
        description: Laws or contracts may set the least or the most.
        x-unit: days
        minimum: 1
        maximum: 36500
        default:
          $if: { environment: dev }
          then: 14
          else: { $if: { environment: prod }, then: 365, else: 90 }
      protect:
        when: { not: { connection.provider: nine } }
        type: boolean
        title: Protect logs from tampering
        description: Nobody may delete a log, and an overwritten one stays as an earlier version. Logs are then stored for up to twice as long. The bucket's owner can lift this.
        default: { $if: { environment: prod }, then: true, else: false }

  - id: access
    title: Access
    description: An ARN is the full name of a user at your storage service. Create the user there first. The bucket's owner needs no entry.
    when: { not: { connection.provider: nine } }
    inputs:
      writer:
        type: string
        title: Who sends the logs
        description: It may add logs but neither read nor delete them. Do not name this connection's own user.
        pattern: '^[au]rn:[\w-]+:iam::[\w-]*:(user|role)/[\w+=.@/-]+$'
        x-pattern-message: Enter an ARN such as `arn:aws:iam::123456789012:user/NAME`, or on Ceph `arn:aws:iam:::user/NAME`.
        x-placeholder: arn:aws:iam::123456789012:user/NAME
        optional: true
      reader:
        type: string
        title: Who searches them
        description: It may list and read, and nothing else. It must not be the sender.
        pattern: '^[au]rn:[\w-]+:iam::[\w-]*:(user|role)/[\w+=.@/-]+$'
        x-pattern-message: Enter an ARN such as `arn:aws:iam::123456789012:user/NAME`, or on Ceph `arn:aws:iam:::user/NAME`.
        x-placeholder: arn:aws:iam::123456789012:user/NAME
        optional: true

components:
  - use: bucket
    version: ^1
    with:
      location: "{{answers.location}}"
      labels: "{{answers.labels}}"
      expireDays: "{{answers.retentionDays}}"
      versionDays:
        $if: { answers.protect: true }
        then: "{{answers.retentionDays}}"
      undeletable: "{{answers.protect}}"
      writeOnly: "{{answers.writer}}"
      reader: "{{answers.reader}}"
      moveTo:
        $if: { components.cold-storage: true }
        then: GLACIER_IR
        else: { $if: { components.deep-archive: true }, then: DEEP_ARCHIVE }

  - use: write-only

  - name: fluent-bit
    title: Fluent Bit configuration
    description: A file that makes Fluent Bit send its logs here, compressed and in a folder for each day.
    selection: default
    requires: { bucket: ^1 }
    files:
      - name: fluent-bit.yaml
        content:
          pipeline:
            outputs:
              - name: s3
                match: "*"
                bucket: "{{outputs.bucket.name}}"
                region: "{{outputs.bucket.region}}"
                endpoint: "{{outputs.bucket.endpoint}}"
                s3_key_format: /%Y/%m/%d/$TAG-%H%M%S-$UUID.gz
                compression: gzip
                use_put_object: true
                total_file_size: 50M
                upload_timeout: 10m
                canned_acl:
                  $if: { answers.writer: true }
                  then: bucket-owner-full-control

  - name: cold-storage
    title: Cheaper storage after 30 days
    description: Amazon S3 only. Logs can still be read at once, for a fee. It pays if you keep them for 120 days or more.
    selection: optional
    # Ceph accepts a storage class that it does not have, and moves nothing.
    when: &amazon
      connection.provider: [local, s3]
      connection.settings.endpoint: false
    requires: { bucket: ^1 }

  - name: deep-archive
    title: Cheapest storage after 30 days
    description: Amazon S3 only. Getting a log back takes up to two days. It pays if you keep them for 210 days or more.
    selection: optional
    when: *amazon
    requires: { bucket: ^1 }
    conflicts:
      cold-storage:
        because: A log can be in only one kind of storage at a time.

nextSteps:
  - $if: { connection.provider: local }
    then: No bucket exists yet. Run the commands under "Create the bucket", or commit its files for your own tools.
  - $if: { components.fluent-bit: true }
    then: Add the output in `fluent-bit.yaml` to Fluent Bit's configuration, and give it keys as `AWS_ACCESS_KEY_ID` and `AWS_SECRET_ACCESS_KEY`.
    else: Point whatever sends your logs at `{{outputs.bucket.name}}`.
  - Check that the first logs arrive, with `aws s3 ls s3://{{outputs.bucket.name}} --recursive --profile {{outputs.bucket.name}}` and keys that may read.
  - $if: { connection.provider: nine }
    then: Nine has no write-only role and cannot forbid deleting, so these keys can also read and delete logs. Nor does it have a rule that cleans up unfinished uploads.
