name: browser-uploads
title: Browser uploads
description: A private bucket that your application's visitors upload to straight from the browser.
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
        description: Where your application's pages are. Browsers refuse to upload from any other site. Each upload still needs a link that your server has signed.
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
          else: { $if: { environment: dev }, then: ["http://localhost:3000"] }

  - id: access
    title: Access
    description: An ARN is the full name of a user at your storage service. Create the user there first. The bucket's owner needs no entry.
    when: { not: { connection.provider: nine } }
    inputs:
      application:
        type: string
        title: Who signs the upload links
        description: Your application's server. It may read, write and delete files.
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
      versionDays: { $if: { answers.versioning: true }, then: 30 }
      expireDays: { $if: { components.inbox: true }, then: 7 }
      publicRead: "{{components.public-read}}"
      origins: "{{answers.origins}}"
      uploads: true
      writer: "{{answers.application}}"

  - use: public-read

  - name: inbox
    title: Delete uploads after 7 days
    description: For an application that checks each upload and then stores it elsewhere.
    selection: optional
    requires: { bucket: ^1 }
    conflicts:
      public-read:
        because: Uploads would be public before they were checked, and links to them would break after a week.

  - name: example
    title: Example code
    description: JavaScript that signs an upload link on your server, and uses it in the browser.
    selection: default
    requires: { bucket: ^1 }
    files:
      - name: sign-upload.mjs
        template: |
          // For your server. It takes keys from AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY.
          import { PutObjectCommand, S3Client } from "@aws-sdk/client-s3";
          import { getSignedUrl } from "@aws-sdk/s3-request-presigner";

          const s3 = new S3Client({
          {%- if outputs.bucket.endpoint %}
            endpoint: {{ outputs.bucket.endpoint | json_encode() }},
            region: {{ outputs.bucket.region | json_encode() }},
            forcePathStyle: true,
          {%- endif %}
            // Otherwise the link holds the checksum of an empty file.
            requestChecksumCalculation: "WHEN_REQUIRED",
          });

          // Call this only for a visitor who may upload. The link lasts five minutes.
          export async function signUpload() {
            const key = crypto.randomUUID();
            const put = new PutObjectCommand({ Bucket: {{ outputs.bucket.name | json_encode() }}, Key: key });
            return { key, url: await getSignedUrl(s3, put, { expiresIn: 300 }) };
          }
      - name: upload.mjs
        template: |
          // For the browser. `url` comes from signUpload() on your server.
          export async function upload(url, file) {
            const response = await fetch(url, { method: "PUT", body: file });
            if (!response.ok) throw new Error(`The upload failed with ${response.status}.`);
          }

nextSteps:
  - $if: { connection.provider: local }
    then: No bucket exists yet. Run the commands under "Create the bucket", or commit its files for your own tools.
  - Have your server sign a link for each upload. Never send its keys to the browser.
  - Upload a file from a page on one of your sites. If the browser refuses, the tester on the bucket's CORS tab says why.
  - $if: { connection.provider: nine }
    then: Nine has no rule that cleans up abandoned uploads. If you upload in parts, look for them now and then with `aws s3api list-multipart-uploads`.
