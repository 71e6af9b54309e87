name: backups
title: Backups
description: A private bucket that keeps backups and their earlier versions for as long as you say, and then deletes them.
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
        title: Keep backups for
        description: A backup that is replaced, deleted or has reached this age stays as an earlier version for as long again, so a mistake can be undone.
        x-unit: days
        minimum: 1
        maximum: 36500
        default:
          $if: { environment: [dev, test] }
          then: 7
          else: { $if: { environment: prod }, then: 90, else: 30 }

  - id: access
    title: Access
    description: An ARN is the full name of a user at your storage service. Create the user there first. The bucket's owner needs no entry.
    when: { not: { connection.provider: nine } }
    inputs:
      writer:
        type: string
        title: Who writes the backups
        description: It may add backups but neither read nor delete them, so a stolen key cannot destroy them. Do not name this connection's own user.
        pattern: '^[au]rn:[\w-]+:iam::[\w-]*:(user|role)/[\w+=.@/-]+$'
        x-pattern-message: Enter an ARN such as `arn:aws:iam::123456789012:user/NAME`, or on Ceph `arn:aws:iam:::user/NAME`.
        x-placeholder: arn:aws:iam::123456789012:user/NAME
        optional: true
      reader:
        type: string
        title: Who restores them
        description: It may list and read, and nothing else. It must not be the writer.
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
      expireDays:
        $if: { components.expiry: true }
        then: "{{answers.retentionDays}}"
      versionDays: "{{answers.retentionDays}}"
      writeOnly: "{{answers.writer}}"
      reader: "{{answers.reader}}"

  - use: write-only

  - name: expiry
    title: Delete backups by age
    description: For backups that are each a whole file, such as database dumps and archives.
    selection: default
    requires: { bucket: ^1 }
    outputs:
      days:
        { label: Backups are kept for, value: "{{answers.retentionDays}} days" }
      list:
        label: List what can be restored
        help: Run it with the keys of the owner or the reader.
        as: command
        value: aws s3api list-object-versions --bucket {{outputs.bucket.name}} --profile {{outputs.bucket.name}}

  - name: restic
    title: Back up with restic
    description: restic decides itself what to delete. What it deletes stays as an earlier version for the retention.
    selection: optional
    requires: { bucket: ^1 }
    conflicts:
      expiry:
        because: New restic backups reuse old files, so deleting files by age would ruin them.
      write-only:
        because: restic has to read its earlier backups and delete its locks. Leave the writer empty.
    outputs:
      commands:
        label: Start using restic
        help: Set `AWS_ACCESS_KEY_ID` and `AWS_SECRET_ACCESS_KEY` first. Run the last two commands on a schedule.
        as: command
        value:
          - $if: { outputs.bucket.endpoint: true }
            then: export RESTIC_REPOSITORY=s3:{{outputs.bucket.endpoint}}/{{outputs.bucket.name}}
            else: export RESTIC_REPOSITORY=s3:ENDPOINT/{{outputs.bucket.name}}
          - restic init
          - restic backup FOLDER
          - restic forget --keep-within {{answers.retentionDays}}d --prune

nextSteps:
  - $if: { connection.provider: local }
    then: No bucket exists yet. Run the commands under "Create the bucket", or commit its files for your own tools.
  - Point your backup job at `{{outputs.bucket.name}}`, then restore one backup to prove that you can.
  - $if: { components.expiry: true }
    then: Have something tell you if the job stops. Old backups are deleted even when no new ones arrive.
  - $if: { connection.provider: nine }
    then: Nine has no write-only role, so these keys can also read and delete backups. Nor does it have a rule that cleans up unfinished uploads.
    else:
      $if: { answers.writer: false, components.restic: false }
      then: To keep a stolen key from destroying backups, give the job a user of its own, and name it as the writer in this deployment's answers.
