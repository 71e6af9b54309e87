/** A CORS rule that lets `https://ID.example.com` read. */
export const corsRule = (ID: string, more = {}) => ({
  ID,
  AllowedOrigins: [`https://${ID}.example.com`],
  AllowedMethods: ["GET"],
  ...more,
});

/** A lifecycle rule that deletes `ID/` after 30 days. */
export const expiry = (ID: string, more = {}) => ({
  ID,
  Status: "Enabled",
  Filter: { Prefix: `${ID}/` },
  Expiration: { Days: 30 },
  ...more,
});

export const readPolicy = (
  bucket: string,
  user = "arn:aws:iam::123456789012:user/reader",
) => ({
  Version: "2012-10-17",
  Statement: [
    {
      Sid: "Read",
      Effect: "Allow",
      Principal: { AWS: [user] },
      Action: ["s3:GetObject"],
      Resource: [`arn:aws:s3:::${bucket}/*`],
    },
  ],
});

export const share = (name: string, permission = "ro") => ({
  name,
  path: `/${name}`,
  acl: [{ name: "office", target: "10.0.0.0/24", permission }],
});
