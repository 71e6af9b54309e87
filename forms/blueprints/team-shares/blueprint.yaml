name: team-shares
title: Team file shares
description: Folders that your team's machines mount over NFS, open only to the networks that you list.
providers: [local, ganesha, upcloud]

steps:
  - id: service
    title: Service
    description: A service is the server that holds a set of shares.
    inputs:
      service:
        type: string
        title: Service name
        pattern: '^[A-Za-z0-9][\w-]{0,62}$'
        x-pattern-message: Use up to 63 letters, digits, `-` and `_`, starting with a letter or digit.
        default: "{{deployment.name}}"
      existing:
        type: boolean
        title: Add to a service that Formwork already manages
        description: The one with the name above. Its other shares and its settings stay as they are.
        default: false
      server:
        when: { connection.provider: [local, ganesha] }
        type: string
        title: Address that clients use
        description: Only for the mount commands. A host name, an IPv4 address, or an IPv6 address in square brackets.
        pattern: '^([A-Za-z0-9][\w.-]*|\[[0-9A-Fa-f:]+\])$'
        x-pattern-message: Enter a name such as `files.example.com`, or an address such as `10.0.0.10` or `[fd00::10]`.
        x-placeholder: files.example.com
        optional: true
      labels:
        when: { answers.existing: false }
        type: object
        title: Labels
        description: For finding the service, and for sorting its costs.
        additionalProperties: { type: string }
        optional: true
        default: "{{defaults.labels}}"

  - id: upcloud
    title: Size and place
    when: { connection.provider: upcloud, answers.existing: false }
    inputs:
      zone:
        type: string
        title: Zone
        description: That of the servers that will use the shares. It cannot be changed later.
        pattern: '^[a-z]{2}-[a-z]+\d+$'
        x-pattern-message: Enter an UpCloud zone, such as `fi-hel2` or `de-fra1`.
        x-placeholder: fi-hel2
        default: "{{defaults.region}}"
      network:
        type: string
        format: uuid
        title: Private network
        description: The UUID of the network that those servers are in, from UpCloud's control panel. The shares can be reached from there alone.
      sizeGib:
        type: integer
        title: Size
        description: For all the shares together. It can grow later, but never shrink.
        x-unit: GiB
        minimum: 250
        maximum: 25000
        default: 250

  - id: shares
    title: Shares
    inputs:
      shares:
        type: array
        title: Shares
        description: A name for each folder. `media` is mounted as `/media`.
        items:
          type: string
          pattern: '^[A-Za-z0-9][\w-]{0,63}$'
          x-pattern-message: Use up to 64 letters, digits, `-` and `_`, starting with a letter or digit.
        minItems: 1
        maxItems: 255
        uniqueItems: true
        x-display: chips
        default: ["{{answers.service}}"]

  - id: access
    title: Access
    description: NFS knows a machine by its address alone. `10.0.1.0/24` is every address from 10.0.1.0 to 10.0.1.255, and `10.0.1.7/32` is one machine.
    inputs:
      writers:
        type: array
        title: Networks that may read and write
        items: { type: string }
        minItems: 1
        maxItems: 25
        uniqueItems: true
        x-display: chips
        x-placeholder: 10.0.1.0/24
      readers:
        type: array
        title: Networks that may only read
        description: A machine that is in both lists may write.
        items: { type: string }
        maxItems: 25
        uniqueItems: true
        x-display: chips
        x-placeholder: 10.0.2.0/24
        optional: true

checks:
  - networks: answers.writers.*
  - networks: answers.readers.*
  - at: answers.writers
    when: { answers.writers: [0.0.0.0/0, "::/0"] }
    message: A network that ends in `/0` lets every machine write. Name the networks that need to.

components:
  - name: shares
    title: Shares
    description: The folders, and who may use them.
    resources:
      - id: service
        name: "{{answers.service}}"
        kind: file-storage
        extend: "{{answers.existing}}"
        spec:
          name:
            { $if: &new { answers.zone: true }, then: "{{answers.service}}" }
          zone: "{{answers.zone}}"
          size_gib: "{{answers.sizeGib}}"
          configured_status: { $if: *new, then: started }
          encrypted: { $if: *new, then: true }
          networks:
            $if: *new
            then: [{ name: private, uuid: "{{answers.network}}", family: IPv4 }]
          labels:
            $if: { answers.labels: true }
            then: { $each: "{{answers.labels}}", do: "{{item}}" }
          shares:
            $each: "{{answers.shares}}"
            as: share
            do:
              name: "{{share}}"
              path: /{{share}}
              acl:
                - $each: "{{answers.writers}}"
                  do:
                    name: writers-{{number}}
                    target: "{{item}}"
                    permission: rw
                - $each: "{{answers.readers}}"
                  do:
                    name: readers-{{number}}
                    target: "{{item}}"
                    permission: ro
                - $if: { components.open-reading: true }
                  then: { name: everyone, target: "*", permission: ro }
    outputs:
      server:
        value:
          $if: { answers.server: true }
          then: "{{answers.server}}"
          else:
            $if: { resources.service.facts.address: true }
            then: "{{resources.service.facts.address}}"
            else: SERVER
      options:
        value:
          $if:
            resources.service.facts.port: true
            not: { resources.service.facts.port: 2049 }
          then: vers=4,hard,port={{resources.service.facts.port}}
          else: vers=4,hard
    health:
      - description: "{{answers.writers.0}} may write to {{answers.shares.0}}"
        resource: service
        query:
          type: access
          network: "{{answers.writers.0}}"
          path: /{{answers.shares.0}}
        expect: { permission: rw }
      # A service that was there before may admit others, through a share around this one.
      - description: Other machines may not write
        when: { answers.existing: false }
        resource: service
        query: { type: access, network: "*", path: "/{{answers.shares.0}}" }
        expect:
          permission:
            { $if: { components.open-reading: true }, then: ro, else: none }

  - name: mount
    title: Mount commands
    description: What to run on a machine to use the shares.
    requires: { shares: "*" }
    outputs:
      server: { label: Server, value: "{{outputs.shares.server}}" }
      commands:
        label: Mount
        help: Run as root on a machine in one of the networks. It lasts until that machine restarts.
        as: command
        value:
          $each: "{{answers.shares}}"
          do: mkdir -p /mnt/{{item}} && mount -t nfs -o {{outputs.shares.options}} {{outputs.shares.server}}:/{{item}} /mnt/{{item}}

  - name: at-boot
    title: Mount at start-up
    description: Lines for `/etc/fstab`. For servers, which always need the shares.
    selection: default
    requires: { shares: "*" }
    outputs:
      fstab:
        label: Lines for /etc/fstab
        as: text
        value:
          $each: "{{answers.shares}}"
          do: "{{outputs.shares.server}}:/{{item}} /mnt/{{item}} nfs {{outputs.shares.options}},_netdev 0 0"

  - name: on-demand
    title: Mount when first used
    description: Lines for `/etc/fstab`, with systemd. For laptops, which must also start away from the network.
    selection: optional
    requires: { shares: "*" }
    conflicts:
      at-boot: { because: A folder can have only one line in `/etc/fstab`. }
    outputs:
      fstab:
        label: Lines for /etc/fstab
        as: text
        value:
          $each: "{{answers.shares}}"
          do: "{{outputs.shares.server}}:/{{item}} /mnt/{{item}} nfs {{outputs.shares.options}},noauto,x-systemd.automount,x-systemd.idle-timeout=10min 0 0"

  - name: open-reading
    title: Let every machine read
    description: Whatever can reach the server may read the shares. It is not offered in prod, or beside a list of readers.
    selection: optional
    when: { not: { environment: prod }, answers.readers: false }
    requires: { shares: "*" }

nextSteps:
  - $if: { connection.provider: local }
    then: Nothing is shared yet. Create the folders on your NFS server, add the lines of `files/{{workspace.name}}/{{connection.name}}/file-storage/{{answers.service}}/exports` from Formwork's data folder to its `/etc/exports`, and run `exportfs -ra`.
  - $if: { outputs.shares.server: SERVER }
    then: In the commands, put the server's address in place of `SERVER`.
  - Install an NFS client on each machine (`nfs-common` on Debian and Ubuntu), mount a share, and write a file to it.
  - Files belong to numeric user IDs, so give each person the same ID on every machine.
