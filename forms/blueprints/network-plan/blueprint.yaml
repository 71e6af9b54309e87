name: network-plan
title: Network plan
description: A file that divides a range of addresses into subnets, checked to fit and not to overlap. It changes no network.
providers: ["*"]

steps:
  - id: network
    title: Network
    description: Each environment has a different default, so that they can be connected later.
    inputs:
      network:
        type: string
        format: cidr
        title: Address range
        description: IPv4 or IPv6. The smaller the number after the slash, the larger the range. In IPv4, `/16` is 65,536 addresses and `/24` is 256.
        default:
          $if: { environment: prod }
          then: 10.30.0.0/16
          else:
            $if: { environment: test }
            then: 10.20.0.0/16
            else: 10.10.0.0/16
      dnsServers:
        type: array
        title: DNS servers
        description: Their addresses, the preferred one first. Leave it empty to use the provider's.
        items: { type: string, title: Address }
        maxItems: 8
        optional: true

  - id: subnets
    title: Subnets
    description: Give each group of machines a part of the range, so that a firewall can tell them apart.
    inputs:
      subnets:
        type: array
        title: Subnets
        description: Each lies within the range and overlaps no other. Its gateway is its router's address, usually the one that ends in `.1`. A public one can be reached from the internet.
        minItems: 1
        maxItems: 256
        x-key: name
        x-display: grid
        items:
          type: object
          title: Subnet
          required: [name, cidr]
          additionalProperties: false
          properties:
            name: { type: string, title: Name, minLength: 1, maxLength: 63 }
            cidr: { type: string, format: cidr, title: Range }
            gateway: { type: string, title: Gateway }
            public: { type: boolean, title: Public }
        # These fit only the default ranges. Any other starts with no subnet.
        default:
          $if: { answers.network: 10.10.0.0/16 }
          then:
            - {
                name: public,
                cidr: 10.10.0.0/24,
                gateway: 10.10.0.1,
                public: true,
              }
            - { name: apps, cidr: 10.10.1.0/24, gateway: 10.10.1.1 }
            - { name: data, cidr: 10.10.2.0/24, gateway: 10.10.2.1 }
          else:
            $if: { answers.network: 10.20.0.0/16 }
            then:
              - {
                  name: public,
                  cidr: 10.20.0.0/24,
                  gateway: 10.20.0.1,
                  public: true,
                }
              - { name: apps, cidr: 10.20.1.0/24, gateway: 10.20.1.1 }
              - { name: data, cidr: 10.20.2.0/24, gateway: 10.20.2.1 }
            else:
              $if: { answers.network: 10.30.0.0/16 }
              then:
                - {
                    name: public,
                    cidr: 10.30.0.0/24,
                    gateway: 10.30.0.1,
                    public: true,
                  }
                - { name: apps, cidr: 10.30.1.0/24, gateway: 10.30.1.1 }
                - { name: data, cidr: 10.30.2.0/24, gateway: 10.30.2.1 }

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
  - networks: answers.network
  - addresses: answers.dnsServers.*
    apart: true
  - networks: answers.subnets.*.cidr
    within: answers.network
    apart: true
  - addresses: answers.subnets.*.gateway
    within: answers.subnets.*.cidr

components:
  - name: plan
    title: Plan file
    files:
      - name: network.{{answers.format}}
        content:
          network:
            name: "{{deployment.name}}"
            environment: "{{environment}}"
            cidr: "{{answers.network}}"
            dns_servers: "{{answers.dnsServers}}"
            subnets:
              $each: "{{answers.subnets}}"
              as: subnet
              do:
                name: "{{subnet.name}}"
                cidr: "{{subnet.cidr}}"
                gateway: "{{subnet.gateway}}"
                public:
                  { $if: { subnet.public: true }, then: true, else: false }
    outputs:
      network: { label: Address range, value: "{{answers.network}}" }

nextSteps:
  - Check that `{{answers.network}}` overlaps no network that you will connect it to, such as an office or a VPN.
  - Commit `network.{{answers.format}}` beside the code that creates your networks.
  - To add a subnet, change this deployment's answers. It is checked against the others again.
