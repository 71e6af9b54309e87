name: database-connection
title: Database connection
description: A file that tells an application where its database is and how to sign in. It creates no database.
providers: ["*"]

steps:
  - id: server
    title: Server
    description: Whoever runs the database can tell you these.
    inputs:
      engine:
        title: Engine
        enum: [postgresql, mysql, sqlserver, mongodb]
        x-labels:
          postgresql: PostgreSQL
          mysql: MySQL or MariaDB
          sqlserver: SQL Server
          mongodb: MongoDB
        default: postgresql
      host:
        type: string
        title: Host
        description: A name or an IP address, without a port.
        anyOf: [{ format: hostname }, { format: ipv6 }]
        x-placeholder: db.example.com
        default: { $if: { environment: dev }, then: localhost }
      port:
        type: integer
        title: Port
        description: The default is the engine's usual one.
        minimum: 1
        maximum: 65535
        default:
          $if: { answers.engine: [postgresql, mysql] }
          then: { $if: { answers.engine: postgresql }, then: 5432, else: 3306 }
          else: { $if: { answers.engine: sqlserver }, then: 1433, else: 27017 }
      database:
        type: string
        title: Database name
        minLength: 1
        maxLength: 128
        default: "{{deployment.name}}"

  - id: credentials
    title: Credentials
    description: Use an account that is for this application alone.
    inputs:
      username:
        type: string
        title: User name
        minLength: 1
        maxLength: 128
        default: "{{answers.database}}"
      password:
        type: string
        title: Password
        description: It is stored encrypted. The file is shown with the password in it once, after you deploy.
        x-widget: password

  - id: encryption
    title: Encryption
    inputs:
      tls:
        title: TLS
        description: Checking the certificate proves that it is your server that answers.
        enum: [verify, encrypt, none]
        x-labels:
          verify: Encrypt, and check the server's certificate
          encrypt: Encrypt, without checking
          none: Do not encrypt
        default:
          $if: { environment: dev, answers.host: [localhost, 127.0.0.1, "::1"] }
          then: none
          else: verify
      caFile:
        when: { answers.tls: verify }
        type: string
        title: Certificate authority file
        description: Its path where the application runs. Leave it empty if a public authority signed the server's certificate.
        x-placeholder: /etc/ssl/certs/database-ca.pem
        optional: true

  - id: file
    title: File
    inputs:
      format:
        title: File format
        description: Choose what your tools read. The content is the same in each.
        enum: [yaml, toml, json]
        x-labels: { yaml: YAML, toml: TOML, json: JSON }
        default: yaml

checks:
  - at: answers.tls
    when:
      answers.tls: none
      not: { answers.host: [localhost, 127.0.0.1, "::1"] }
    severity: warning
    message: Anyone on the network between the application and the database can read the data.

components:
  - name: connection
    title: Connection file
    files:
      - name: database.{{answers.format}}
        content:
          database:
            engine: "{{answers.engine}}"
            host: "{{answers.host}}"
            port: "{{answers.port}}"
            name: "{{answers.database}}"
            username: "{{answers.username}}"
            password: "{{answers.password}}"
            tls:
              enabled: { $if: { answers.tls: none }, then: false, else: true }
              verify: { $if: { answers.tls: verify }, then: true, else: false }
              ca_file: "{{answers.caFile}}"
    outputs:
      server:
        { label: Server, value: "{{answers.host}}, port {{answers.port}}" }
      database: { label: Database, value: "{{answers.database}}" }
      protect:
        label: Keep the file private
        help: Run this where you save it.
        as: command
        value: chmod 600 database.{{answers.format}}

nextSteps:
  - Show the secrets, and save `database.{{answers.format}}` straight away. The password is in it that one time, and dots stand in its place afterwards.
  - Put the file where the application reads it, and keep it out of git.
  - Formwork does not connect to the database, so start the application to check that it can sign in.
