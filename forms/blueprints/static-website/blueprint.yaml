name: static-website
title: Static website
description: A bucket whose files anyone can read, for a site's images, fonts, scripts and pages.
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
      versioning:
        type: boolean
        title: Keep earlier versions
        description: For 30 days, you can get back a file that was overwritten or deleted.
        default: { $if: { environment: prod }, then: true, else: false }

  - id: sites
    title: Sites
    inputs:
      origins:
        type: array
        title: Your sites
        description: Browsers let only these sites load the files as fonts or from scripts. `*` means any site. Links and images work from anywhere.
        items:
          type: string
          pattern: '^(\*|[a-z][a-z0-9+.-]*://[^/?#\sA-Z]+)$'
          x-pattern-message: Write a site as `https://app.example.com`, in lower case and with nothing after the host or port.
        minItems: 1
        uniqueItems: true
        x-display: chips
        x-placeholder: https://app.example.com
        default:
          $if: { defaults.origins: true }
          then: "{{defaults.origins}}"
          else: { $if: { not: { connection.provider: nine } }, then: ["*"] }

  - id: access
    title: Access
    description: An ARN is the full name of a user at your storage service. Create the user there first. The bucket's owner needs no entry.
    when: { not: { connection.provider: nine } }
    inputs:
      publisher:
        type: string
        title: Who publishes the files
        description: Such as your build pipeline. It may add, replace and delete files.
        pattern: '^[au]rn:[\w-]+:iam::[\w-]*:(user|role)/[\w+=.@/-]+$'
        x-pattern-message: Enter an ARN such as `arn:aws:iam::123456789012:user/NAME`, or on Ceph `arn:aws:iam:::user/NAME`.
        x-placeholder: arn:aws:iam::123456789012:user/NAME
        optional: true

checks:
  - at: answers.bucket
    when: { connection.provider: s3, connection.settings.endpoint: false }
    severity: warning
    message: Amazon S3 refuses to make a new bucket public. Deploy without "Public reading" first, turn off Block Public Access for the bucket at AWS, and then add that component.

components:
  - use: bucket
    version: ^1
    with:
      location: "{{answers.location}}"
      labels: "{{answers.labels}}"
      versionDays: { $if: { answers.versioning: true }, then: 30 }
      publicRead: "{{components.public-read}}"
      origins: "{{answers.origins}}"
      writer: "{{answers.publisher}}"

  - use: public-read
    selection: default

  - name: mirror
    title: Publish an exact copy
    description: For files that keep their names. Changes show within five minutes, and what you removed is deleted.
    selection: default
    requires: { bucket: ^1 }
    outputs:
      publish:
        label: Publish
        help: Run it in the folder that holds the built site, and nothing private.
        as: command
        value: aws s3 sync . s3://{{outputs.bucket.name}} --delete --cache-control max-age=300 --profile {{outputs.bucket.name}}

  - name: immutable
    title: Publish files that never change
    description: For builds that put a hash in each name, as in `app.3f9a1c.js`. Browsers keep them for a year.
    selection: optional
    requires: { bucket: ^1 }
    conflicts:
      mirror:
        because: An exact copy deletes the old files that open pages still ask for.
    outputs:
      publish:
        label: Publish
        help: Run it in the folder that holds the built files, and nothing private.
        as: command
        value: aws s3 sync . s3://{{outputs.bucket.name}} --cache-control max-age=31536000,immutable --profile {{outputs.bucket.name}}

nextSteps:
  - $if: { connection.provider: local }
    then: No bucket exists yet. Run the commands under "Create the bucket", or commit its files for your own tools.
  - $if: { outputs.bucket.url: true }
    then: Publish your files, then open one, such as `{{outputs.bucket.url}}/index.html`.
  - $if: { components.public-read: false }
    then: The files are still private. Add "Public reading" to this deployment when they are ready to be seen.
  - The bucket serves files by their full names. For your own domain, or `index.html` as a folder's page, put a CDN or a web server in front.
