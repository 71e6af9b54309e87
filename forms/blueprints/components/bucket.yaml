name: bucket
title: Bucket
description: Where the files are kept. It is private unless you choose otherwise.

with:
  name: "{{answers.bucket}}"
  labels: "{{defaults.labels}}"
  # Only at Nine. On S3, the connection's region decides.
  location: null
  # Files are deleted this many days after they were written.
  expireDays: null
  # Turns versioning on, and keeps earlier versions for this many days.
  versionDays: null
  # The storage class that files move to after 30 days. Not at Nine.
  moveTo: null
  publicRead: false
  # The sites whose pages may read, and with `uploads` also write.
  origins: null
  uploads: false
  # Principals, as ARNs. Nine has none, so there it makes one bucket user.
  reader: null
  writer: null
  writeOnly: null
  # Refuses deletions to everyone. Lifecycle rules still act. Not at Nine.
  undeletable: false

resources:
  - id: s3
    when: { not: { connection.provider: nine } }
    name: "{{with.name}}"
    kind: bucket
    spec:
      tags: { $if: { with.labels: true }, then: "{{with.labels}}" }
      versioning: { $if: { with.versionDays: true }, then: Enabled }
      cors:
        $if: { with.origins: true }
        then:
          # One rule, since Ceph looks only at the first that has the origin.
          - ID: sites
            AllowedOrigins: "{{with.origins}}"
            AllowedMethods:
              $if: { with.uploads: true }
              then: [GET, HEAD, PUT, POST]
              else: [GET, HEAD]
            AllowedHeaders: ["*"]
            ExposeHeaders: [Content-Range, ETag]
            MaxAgeSeconds: 3600
      lifecycle:
        - $if: { any: [with.expireDays: true, with.versionDays: true] }
          then:
            ID: retention
            Status: Enabled
            Filter: {}
            Expiration:
              $if: { with.expireDays: true }
              then: { Days: "{{with.expireDays}}" }
              else: { ExpiredObjectDeleteMarker: true }
            NoncurrentVersionExpiration:
              $if: { with.versionDays: true }
              then: { NoncurrentDays: "{{with.versionDays}}" }
            Transitions:
              $if: { with.moveTo: true }
              then: [{ Days: 30, StorageClass: "{{with.moveTo}}" }]
        - ID: abort-unfinished-uploads
          Status: Enabled
          Filter: {}
          AbortIncompleteMultipartUpload:
            DaysAfterInitiation:
              { $if: { with.uploads: true }, then: 1, else: 7 }
      policy:
        $if:
          any:
            - with.publicRead: true
            - with.reader: true
            - with.writer: true
            - with.writeOnly: true
            - with.undeletable: true
        then:
          Version: "2012-10-17"
          Statement:
            - $if: { with.publicRead: true }
              then:
                Sid: PublicRead
                Effect: Allow
                Principal: "*"
                Action: [s3:GetObject]
                Resource: &objects ["arn:aws:s3:::{{with.name}}/*"]
            - $if: { with.reader: true }
              then:
                Sid: ReaderLists
                Effect: Allow
                Principal: { AWS: ["{{with.reader}}"] }
                Action: [s3:ListBucket, s3:ListBucketVersions]
                Resource: &bucket ["arn:aws:s3:::{{with.name}}"]
            - $if: { with.reader: true }
              then:
                Sid: ReaderReads
                Effect: Allow
                Principal: { AWS: ["{{with.reader}}"] }
                Action: [s3:GetObject, s3:GetObjectVersion]
                Resource: *objects
            - $if: { with.writer: true }
              then:
                Sid: WriterLists
                Effect: Allow
                Principal: { AWS: ["{{with.writer}}"] }
                Action: [s3:ListBucket, s3:ListBucketMultipartUploads]
                Resource: *bucket
            - $if: { with.writer: true }
              then:
                Sid: WriterWrites
                Effect: Allow
                Principal: { AWS: ["{{with.writer}}"] }
                Action:
                  - s3:GetObject
                  - s3:PutObject
                  - s3:DeleteObject
                  - s3:AbortMultipartUpload
                  - s3:ListMultipartUploadParts
                Resource: *objects
            - $if: { with.writeOnly: true }
              then:
                Sid: WriterAdds
                Effect: Allow
                Principal: { AWS: ["{{with.writeOnly}}"] }
                Action:
                  - s3:PutObject
                  - s3:AbortMultipartUpload
                  - s3:ListMultipartUploadParts
                Resource: *objects
            # Its own policy may allow these, and on Ceph it owns what it uploads.
            - $if: { with.writeOnly: true }
              then:
                Sid: WriterOnlyAdds
                Effect: Deny
                Principal: { AWS: ["{{with.writeOnly}}"] }
                Action:
                  - s3:GetObject
                  - s3:GetObjectVersion
                  - s3:DeleteObject
                  - s3:DeleteObjectVersion
                  - s3:PutObjectAcl
                  - s3:PutObjectVersionAcl
                Resource: *objects
            - $if: { with.undeletable: true }
              then:
                Sid: NobodyDeletes
                Effect: Deny
                Principal: "*"
                Action: [s3:DeleteObject, s3:DeleteObjectVersion]
                Resource: *objects

  - id: user
    when: { connection.provider: nine }
    name: "{{with.name}}-user"
    kind: nine-bucket-user
    spec:
      location: "{{with.location}}"

  - id: nine
    when: { connection.provider: nine }
    name: "{{with.name}}"
    kind: nine-bucket
    spec:
      location: "{{with.location}}"
      versioning: { $if: { with.versionDays: true }, then: true }
      publicRead: { $if: { with.publicRead: true }, then: true }
      permissions:
        - role: writer
          userRefs: [{ name: "{{resources.user.name}}" }]
      cors:
        $if: { with.origins: true }
        then:
          origins: "{{with.origins}}"
          allowedHeaders: ["*"]
          responseHeaders: [Content-Range, ETag]
      lifecyclePolicies:
        $if: { any: [with.expireDays: true, with.versionDays: true] }
        then:
          - $if: { with.expireDays: true }
            then: { expireAfterDays: "{{with.expireDays}}" }
          - $if: { with.versionDays: true }
            then: { expireAfterDays: "{{with.versionDays}}", isLive: false }

outputs:
  name: { label: Bucket, value: "{{with.name}}" }
  endpoint:
    label: S3 endpoint
    value:
      $if: { connection.provider: nine }
      then: "{{resources.nine.facts.endpoint}}"
      else: "{{resources.s3.facts.endpoint}}"
  region:
    label: Region
    value:
      $if: { connection.provider: nine }
      then: "{{resources.nine.facts.region}}"
      else: "{{resources.s3.facts.region}}"
  url:
    when: { with.publicRead: true }
    label: Public address
    help: Add a slash and a file's name.
    value:
      $if: { connection.provider: nine }
      then: "{{resources.nine.facts.publicUrl}}"
      else: "{{resources.s3.facts.url}}"
  accessKeyId:
    label: Access key ID
    value: "{{resources.user.secrets.accessKeyId}}"
  secretAccessKey:
    label: Secret access key
    value: "{{resources.user.secrets.secretAccessKey}}"
  profile:
    label: Set up the AWS CLI
    help: The first command asks for keys. The other commands on this page use this profile.
    as: command
    value:
      - aws configure --profile {{with.name}}
      - $each:
          - "{{resources.s3.facts}}"
          - "{{resources.nine.facts}}"
        as: facts
        do:
          $if: { facts.endpoint: true }
          then: |-
            aws configure set endpoint_url {{facts.endpoint}} --profile {{with.name}}
            aws configure set region {{facts.region}} --profile {{with.name}}
      - aws configure set request_checksum_calculation when_required --profile {{with.name}}
  create:
    when: { connection.provider: local }
    label: Create the bucket
    help: This connection only writes files. Run these in Formwork's data folder to make the bucket from them.
    as: command
    value:
      - cd files/{{workspace.name}}/{{connection.name}}/bucket/{{with.name}}
      - aws s3 mb s3://{{with.name}} --profile {{with.name}}
      - $if: { resources.s3.spec.versioning: true }
        then: aws s3api put-bucket-versioning --bucket {{with.name}} --versioning-configuration file://versioning.json --profile {{with.name}}
      - aws s3api put-bucket-lifecycle-configuration --bucket {{with.name}} --lifecycle-configuration file://lifecycle.json --profile {{with.name}}
      - $if: { resources.s3.spec.cors: true }
        then: aws s3api put-bucket-cors --bucket {{with.name}} --cors-configuration file://cors.json --profile {{with.name}}
      - $if: { resources.s3.spec.policy: true }
        then: aws s3api put-bucket-policy --bucket {{with.name}} --policy file://policy.json --profile {{with.name}}
      - $if: { resources.s3.spec.tags: true }
        then: aws s3api put-bucket-tagging --bucket {{with.name}} --tagging file://tagging.json --profile {{with.name}}

health:
  - description: Nothing is public
    when: { with.publicRead: false }
    resource: s3
    query: { type: access }
    expect: { public: false }
  - description: Anyone may read a file
    when: { with.publicRead: true }
    resource: s3
    query: { type: access, action: s3:GetObject, key: example }
    expect: { allowed: true }
  - description: Strangers may not write
    when: { with.publicRead: true }
    resource: s3
    query: { type: access, action: s3:PutObject, key: example }
    expect: { allowed: false }
  - description: The reader may read
    when: { with.reader: true }
    resource: s3
    query:
      type: access
      principal: "{{with.reader}}"
      action: s3:GetObject
      key: example
    expect: { allowed: true }
  - description: The writer may write
    when: { any: [with.writer: true, with.writeOnly: true] }
    resource: s3
    query:
      type: access
      principal:
        $if: { with.writer: true }
        then: "{{with.writer}}"
        else: "{{with.writeOnly}}"
      action: s3:PutObject
      key: example
    expect: { allowed: true }
  - description: The writer may not read
    when: { with.writeOnly: true }
    resource: s3
    query:
      type: access
      principal: "{{with.writeOnly}}"
      action: s3:GetObject
      key: example
    expect: { decision: denied }
  - description: The writer may not delete
    when: { with.writeOnly: true }
    resource: s3
    query:
      type: access
      principal: "{{with.writeOnly}}"
      action: s3:DeleteObject
      key: example
    expect: { decision: denied }
  - description: Nobody may delete
    when: { with.undeletable: true }
    resource: s3
    query: { type: access, action: s3:DeleteObjectVersion, key: example }
    expect: { decision: denied }

  - &sites
    description: Pages on {{with.origins.0}} may use it
    when: { with.origins: true }
    resource: s3
    query:
      type: cors
      origin: "{{with.origins.0}}"
      method: { $if: { with.uploads: true }, then: PUT, else: GET }
      headers: [content-type]
    expect: { allowed: true }
  - { <<: *sites, resource: nine }

  - &kept
    description: Files are not deleted by age
    when: { with.expireDays: false }
    resource: s3
    query: &file { type: lifecycle, key: example, lastModified: "2030-01-01" }
    expect: { expiresAt: null }
  - { <<: *kept, resource: nine }
  - description: The retention rule is the one that deletes files
    when: { with.expireDays: true }
    resource: s3
    query: *file
    expect: { rule.id: retention }
  - description: The retention policy is the one that deletes files
    when: { with.expireDays: true }
    resource: nine
    query: *file
    expect: { rule.index: 0 }
