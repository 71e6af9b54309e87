name: security-policy
title: Security policy
description: A file that states your rules for encryption, network access, signing in and auditing. Your own tools enforce it.
providers: ["*"]

steps:
  - id: encryption
    title: Encryption
    inputs:
      encryptAtRest:
        type: boolean
        title: Encrypt stored data
        description: Protects it if a disk or a backup is lost.
        default: true
      keyRotationDays:
        when: { answers.encryptAtRest: true }
        type: integer
        title: Replace keys every
        x-unit: days
        minimum: 1
        maximum: 3650
        default: { $if: { environment: prod }, then: 90, else: 365 }
      minimumTls:
        title: Oldest TLS version to accept
        description: TLS encrypts data on its way. Choose 1.2 only for clients that lack 1.3.
        enum: ["1.3", "1.2"]
        default: { $if: { environment: prod }, then: "1.3", else: "1.2" }

  - id: access
    title: Access
    inputs:
      allowedNetworks:
        type: array
        title: Allowed networks
        description: Connections from anywhere else are refused. The default is every private IPv4 network, except in prod, where you name your own.
        items:
          type: string
          format: cidr
          title: Network
          x-placeholder: 10.30.0.0/16
        minItems: 1
        maxItems: 256
        default:
          $if: { not: { environment: prod } }
          then: [10.0.0.0/8, 172.16.0.0/12, 192.168.0.0/16]
      mfa:
        title: Who needs a second factor
        description: Such as a security key or a code from an app, so that a stolen password is not enough.
        enum: [everyone, administrators, nobody]
        x-labels:
          everyone: Everyone
          administrators: Administrators
          nobody: Nobody
        default:
          $if: { environment: prod }
          then: everyone
          else: administrators
      sessionMinutes:
        type: integer
        title: Sign out when idle for
        x-unit: minutes
        minimum: 1
        maximum: 43200
        default: { $if: { environment: prod }, then: 30, else: 480 }

  - id: audit
    title: Audit
    inputs:
      audit:
        type: boolean
        title: Keep an audit log
        description: A record of who did what, and when.
        default: true
      auditEvents:
        when: { answers.audit: true }
        type: array
        title: What to record
        items:
          enum: [sign-ins, changes, reads]
          x-labels:
            sign-ins: Sign-ins
            changes: Changes
            reads: Reading data
        uniqueItems: true
        minItems: 1
        default:
          - sign-ins
          - changes
          - { $if: { environment: prod }, then: reads }
      auditDays:
        when: { answers.audit: true }
        type: integer
        title: Keep the log for
        description: Laws or contracts may set the least or the most.
        x-unit: days
        minimum: 1
        maximum: 3650
        default: { $if: { environment: prod }, then: 365, else: 30 }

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
  - networks: answers.allowedNetworks.*
  - networks: answers.allowedNetworks.*
    apart: true
    severity: warning
  - at: answers.allowedNetworks
    when: { answers.allowedNetworks: [0.0.0.0/0, "::/0"] }
    severity: warning
    message: A network that ends in `/0` lets in the whole internet.
  - at: answers.encryptAtRest
    when: { environment: prod, answers.encryptAtRest: false }
    severity: warning
    message: Anyone who gets hold of a disk or a backup can read production data.
  - at: answers.mfa
    when: { environment: prod, answers.mfa: nobody }
    severity: warning
    message: One stolen password is enough to get into production.
  - at: answers.audit
    when: { environment: prod, answers.audit: false }
    severity: warning
    message: After an incident, nothing will show who did what.

components:
  - name: policy
    title: Policy file
    files:
      - name: security-policy.{{answers.format}}
        content:
          name: "{{deployment.name}}"
          environment: "{{environment}}"
          encryption:
            at_rest: "{{answers.encryptAtRest}}"
            key_rotation_days: "{{answers.keyRotationDays}}"
            minimum_tls: "{{answers.minimumTls}}"
          network:
            allowed_cidrs: "{{answers.allowedNetworks}}"
          authentication:
            mfa: "{{answers.mfa}}"
            session_idle_minutes: "{{answers.sessionMinutes}}"
          audit:
            enabled: "{{answers.audit}}"
            events: "{{answers.auditEvents}}"
            retention_days: "{{answers.auditDays}}"
    outputs:
      networks:
        { label: Allowed networks, value: "{{answers.allowedNetworks}}" }
      mfa: { label: Second factor for, value: "{{answers.mfa}}" }

nextSteps:
  - Check that your own address is in an allowed network before you enforce the policy, or it will lock you out.
  - Commit `security-policy.{{answers.format}}` where the tools that set up your firewalls and sign-in can read it. Formwork does not enforce it.
