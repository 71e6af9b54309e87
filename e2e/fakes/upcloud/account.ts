import { randomUUID } from "node:crypto";
import { ok, route, type Route } from "./route";

export interface Account {
  username: string;
  type: "main" | "sub";
  password: string;
  token: string;
}

export interface Network {
  uuid: string;
  name: string;
  type: "private" | "public" | "utility";
  zone: string;
  /** In CIDR form. */
  address: string;
}

/** What every part of the fake may look at. */
export type Core = ReturnType<typeof createCore>;

export function createCore() {
  const accounts: Account[] = [];
  const networks: Network[] = [];

  function addAccount(username: string, type: Account["type"] = "sub") {
    const password = `pass:wörd of ${username}`;
    const token = `ucat_${randomUUID().replaceAll("-", "")}`;
    const account = { username, type, password, token };
    accounts.push(account);
    return account;
  }

  function addNetwork(given: Partial<Network> & { name: string }) {
    const network: Network = {
      uuid: randomUUID(),
      type: "private",
      zone: "fi-hel2",
      address: `10.${networks.length}.0.0/24`,
      ...given,
    };
    networks.push(network);
    return network;
  }

  addNetwork({ name: "Public fi-hel2", type: "public" });
  addNetwork({ name: "Utility fi-hel2", type: "utility" });

  return {
    main: addAccount("main-account", "main"),
    /** At zero, parts refuse to create services with a 402. */
    billing: { credits: 10_000 },
    zones: [
      { id: "de-fra1", description: "Frankfurt #1", public: "yes" },
      { id: "fi-hel1", description: "Helsinki #1", public: "yes" },
      { id: "fi-hel2", description: "Helsinki #2", public: "yes" },
      { id: "se-sto1", description: "Stockholm #1", public: "yes" },
      { id: "sg-sin1", description: "Singapore #1", public: "yes" },
      { id: "us-chi1", description: "Chicago #1", public: "yes" },
    ],
    accounts,
    networks,
    addAccount,
    addNetwork,
  };
}

export function signedIn({ accounts }: Core, authorization = "") {
  return accounts.find(({ username, password, token }) => {
    const basic = Buffer.from(`${username}:${password}`).toString("base64");
    return [`Bearer ${token}`, `Basic ${basic}`].includes(authorization);
  });
}

export function accountRoutes(core: Core): Route[] {
  return [
    route("GET", "/account", ({ user }) =>
      ok({ account: { username: user, ...core.billing, resource_limits: {} } }),
    ),

    route("GET", "/account/list", () => {
      const account = core.accounts.map(({ username, type }) => ({
        username,
        type,
        roles: { role: ["technical"] },
      }));
      return ok({ accounts: { account } });
    }),

    route("GET", "/zone", () => ok({ zones: { zone: core.zones } })),

    route("GET", "/network", ({ query }) => {
      const network = core.networks
        .filter(({ zone }) => zone === (query.get("zone") ?? zone))
        .map(({ address, ...network }) => {
          const gateway = address.replace(/\d+\/\d+$/, "1");
          const range = { address, family: "IPv4", gateway, dhcp: "yes" };
          return { ...network, ip_networks: { ip_network: [range] } };
        });
      return ok({ networks: { network } });
    }),
  ];
}
