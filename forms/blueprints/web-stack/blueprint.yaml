name: web-stack
title: Web application
description: A Deploio application built from your repository, with a bucket for its files and keys that only it holds.
providers: [nine, local]

steps:
  - id: source
    title: Source
    description: Deploio builds the application from a git repository.
    inputs:
      name:
        type: string
        title: Application name
        description: Lower-case letters, digits and hyphens. The bucket and its user are named after it.
        pattern: "^[a-z0-9]([a-z0-9-]*[a-z0-9])?$"
        maxLength: 50
        default: "{{deployment.name}}"
      repository:
        type: string
        title: Repository
        description: An address that starts with `https://` or `git@`, without a password in it.
        pattern: '^(https://[^@\s]+|git@[\w.-]+:[^@\s]+)$'
        x-placeholder: https://example.com/team/shop.git
      revision:
        type: string
        title: Branch, tag or commit
        default: main
      gitSecret:
        type: string
        title: Secret for a private repository
        description: The name of a Secret in your Nine project that holds `username` and `password`, or `privatekey`. A public repository needs none.
        optional: true

  - id: running
    title: Running
    description: You can change all of this later.
    inputs:
      size:
        title: Size
        description: Of each replica.
        enum: [micro, mini, standard-1, standard-2, standard-4]
        x-labels:
          micro: "micro: 0.125 CPU, 256 MiB"
          mini: "mini: 0.25 CPU, 512 MiB"
          standard-1: "standard-1: 0.5 CPU, 1 GiB"
          standard-2: "standard-2: 0.75 CPU, 2 GiB"
          standard-4: "standard-4: 1.5 CPU, 4 GiB"
        default: { $if: { environment: prod }, then: standard-1, else: micro }
      replicas:
        type: integer
        title: Replicas
        description: Copies that share the requests. With two, one can fail without an outage.
        minimum: 1
        default: { $if: { environment: prod }, then: 2, else: 1 }
      port:
        type: integer
        title: Port
        description: Where your code listens for requests.
        minimum: 1
        maximum: 65535
        default: 8080
      hosts:
        type: array
        title: Your own host names
        description: Deploio gives the application an address of its own, so you can leave this empty.
        items: { type: string, format: hostname }
        uniqueItems: true
        x-placeholder: shop.example.com
        optional: true

  - id: storage
    title: Storage
    description: What the application writes to its own disk is lost at each release, so it gets a private bucket.
    inputs:
      location:
        title: Location
        description: Where the bucket is kept. It cannot be changed later.
        enum: [nine-cz42, nine-es34]
        default:
          $if: { defaults.region: nine-es34 }
          then: nine-es34
          else: nine-cz42
      versioning:
        type: boolean
        title: Keep earlier versions
        description: Lets you get back a file that was overwritten or deleted.
        default: { $if: { environment: prod }, then: true, else: false }
      versionDays:
        when: { answers.versioning: true }
        type: integer
        title: Keep them for
        description: After that they are deleted. A file's current version always stays.
        x-unit: days
        minimum: 1
        maximum: 3650
        default: 30

checks:
  - at: answers.replicas
    when: { environment: prod, answers.replicas: 1 }
    severity: warning
    message: With one replica, the application is down whenever that one fails.

components:
  - name: user
    title: Bucket user
    description: The pair of keys with which the application signs in to its bucket.
    resources:
      - id: user
        name: "{{answers.name}}-user"
        kind: nine-bucket-user
        spec:
          location: "{{answers.location}}"
    outputs:
      name: { label: Bucket user, value: "{{resources.user.name}}" }
      # Without a label, these go to the application and are never shown.
      accessKeyId: { value: "{{resources.user.secrets.accessKeyId}}" }
      secretAccessKey: { value: "{{resources.user.secrets.secretAccessKey}}" }

  - name: bucket
    title: Bucket
    description: Private. Only the bucket user may read and write it.
    requires: { user: "*" }
    resources:
      - id: bucket
        name: "{{answers.name}}-files"
        kind: nine-bucket
        spec:
          location: "{{answers.location}}"
          versioning: { $if: { answers.versioning: true }, then: true }
          lifecyclePolicies:
            $if: { answers.versioning: true }
            then:
              - expireAfterDays: "{{answers.versionDays}}"
                isLive: false
          permissions:
            - role: writer
              userRefs:
                - name: "{{outputs.user.name}}"
    outputs:
      name: { label: Bucket, value: "{{resources.bucket.name}}" }
      endpoint:
        label: S3 endpoint
        value: "{{resources.bucket.facts.endpoint}}"
      region: { value: "{{resources.bucket.facts.region}}" }

  - name: application
    title: Application
    description: Built and run by Deploio, with the bucket's address and keys in its environment.
    requires: { user: "*", bucket: "*" }
    readyWithin: 1800
    resources:
      - id: application
        name: "{{answers.name}}"
        kind: application
        spec:
          git:
            url: "{{answers.repository}}"
            revision: "{{answers.revision}}"
            auth:
              $if: { answers.gitSecret: true }
              then: { fromSecret: { name: "{{answers.gitSecret}}" } }
          hosts: "{{answers.hosts}}"
          config:
            size: "{{answers.size}}"
            replicas: "{{answers.replicas}}"
            port: "{{answers.port}}"
            env:
              - { name: S3_BUCKET, value: "{{outputs.bucket.name}}" }
              - $if: { connection.provider: nine }
                then:
                  name: AWS_ENDPOINT_URL_S3
                  value: "{{outputs.bucket.endpoint}}"
              - $if: { connection.provider: nine }
                then: { name: AWS_REGION, value: "{{outputs.bucket.region}}" }
              - $if: { connection.provider: nine }
                then:
                  name: AWS_ACCESS_KEY_ID
                  value: "{{outputs.user.accessKeyId}}"
              - $if: { connection.provider: nine }
                then:
                  name: AWS_SECRET_ACCESS_KEY
                  value: "{{outputs.user.secretAccessKey}}"
                  sensitive: true
    outputs:
      name: { label: Application, value: "{{resources.application.name}}" }
      url: { label: Address, value: "{{resources.application.facts.url}}" }

nextSteps:
  - $if: { outputs.application.url: true }
    then: Open `{{outputs.application.url}}` to see the application.
  - $if: { connection.provider: nine }
    then: In your code, take the bucket's name from `S3_BUCKET`. Its address and keys are in `AWS_ENDPOINT_URL_S3`, `AWS_REGION`, `AWS_ACCESS_KEY_ID` and `AWS_SECRET_ACCESS_KEY`, where the AWS SDKs look for them.
    else: This connection only writes files, so nothing is running and there are no keys yet. Deploy this blueprint to a Nine connection to have them made and filled in.
  - $if: { connection.provider: local }
    then: If you create these at Nine yourself, give the application `AWS_ENDPOINT_URL_S3` and `AWS_REGION` for the bucket, and the keys of `{{outputs.user.name}}` as `AWS_ACCESS_KEY_ID` and `AWS_SECRET_ACCESS_KEY`. Mark the last as a secret.
  - $if: { connection.provider: nine, answers.hosts: true }
    then: Create the DNS records for {{answers.hosts}}. The Status tab of `{{outputs.application.name}}` lists them.
  - $if: { connection.provider: nine }
    then: If you reset the keys of `{{outputs.user.name}}`, deploy this again to give the application the new ones.
