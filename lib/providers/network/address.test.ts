import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { classifyAddress } from "./address";

describe("classifying an address", () => {
  it.each([
    "52.216.0.1",
    "172.32.0.1",
    "169.255.0.1",
    "2600:1f18::1",
    "::ffff:52.216.0.1",
    "64:ff9b::52.216.0.1",
  ])("%s is public", (address) => {
    expect(classifyAddress(address)).toBe("public");
  });

  it.each([
    "127.0.0.1",
    "127.255.0.9",
    "10.1.2.3",
    "172.16.0.1",
    "192.168.1.1",
    "100.64.0.1",
    "198.18.0.1",
    "::1",
    "fd12:3456::1",
    "fec0::1",
    "::ffff:127.0.0.1",
    "::ffff:a00:1",
    "::7f00:1",
    "64:ff9b::10.0.0.1",
    "64:ff9b:1::52.216.0.1",
    "2002:7f00:1::",
    "4000::1",
  ])("%s needs an administrator", (address) => {
    expect(classifyAddress(address)).toBe("private");
  });

  it.each([
    "169.254.169.254",
    "169.254.0.1",
    "fe80::1",
    "fe80::1%eth0.5",
    "febf::1",
    "100.100.100.200",
    "168.63.129.16",
    "192.0.0.192",
    "fd00:ec2::254",
    "FD00:0EC2:0:0:0:0:0:0254",
    "fd20:ce::254",
    "0.0.0.0",
    "0.1.2.3",
    "::",
    "::ffff:0.0.0.0",
    "224.0.0.1",
    "255.255.255.255",
    "ff02::1",
    "::ffff:100.100.100.200",
    "",
    "not an address",
  ])("%j is always refused", (address) => {
    expect(classifyAddress(address)).toBe("refused");
  });

  it("refuses a link-local address however IPv6 wraps it", () => {
    fc.assert(
      fc.property(fc.nat(0xffff), (host) => {
        const plain = `a9fe:${host.toString(16)}`;
        const inverted = `5601:${(host ^ 0xffff).toString(16)}`;
        const spellings = [
          `::ffff:${plain}`,
          `::ffff:0:${plain}`,
          `::${plain}`,
          `64:ff9b::${plain}`,
          `64:ff9b:1::${plain}`,
          `2002:${plain}::1`,
          `2001:0:34d8:1:0:0:${inverted}`,
          `2600:1f18::200:5efe:${plain}`,
        ];
        for (const spelling of spellings) {
          expect(classifyAddress(spelling), spelling).toBe("refused");
        }
      }),
    );
  });
});
