// Reads a certificate and a key from PEM files, and signs with the key. Each error's message is for the user.

const FILE_BYTES = 32768;
const PURPOSE = "xacml-ucon proof of key\n";
const ALGORITHMS = [
  { name: "RSASSA-PKCS1-v1_5", hash: "SHA-256" },
  ...["P-256", "P-384", "P-521"].map((namedCurve) => ({ name: "ECDSA", namedCurve })),
  { name: "Ed25519" },
];
const CONVERT = "\nopenssl pkey -in key.pem -out new.pem";

async function textOf(file) {
  if (file.size > FILE_BYTES) throw new Error(`This file is larger than ${FILE_BYTES / 1024} KiB. Choose a PEM file.`);
  try {
    return await file.text();
  } catch {
    throw new Error("This file cannot be read. Choose it again.");
  }
}

function blocks(text, label) {
  return [...text.matchAll(new RegExp(`-----BEGIN ${label}-----([A-Za-z0-9+/=\\s]+)-----END ${label}-----`, "g"))];
}

// One file often holds the key too, so nothing but its certificates is kept.
export async function readCertificate(file) {
  const found = blocks(await textOf(file), "CERTIFICATE");
  if (!found.length) throw new Error("This file holds no certificate. Choose the one that has BEGIN CERTIFICATE in it.");
  return found.map(([whole]) => `${whole}\n`).join("");
}

export async function readKey(file) {
  const text = await textOf(file);
  if (/BEGIN ENCRYPTED PRIVATE KEY|Proc-Type: 4,ENCRYPTED/.test(text)) {
    throw new Error(`This key is encrypted. Make a copy without the passphrase, and choose that:${CONVERT}`);
  }
  if (/BEGIN (RSA|EC) PRIVATE KEY/.test(text)) {
    throw new Error(`This key is not in PKCS#8 form, which browsers need. Convert it, and choose the copy:${CONVERT}`);
  }
  const [found] = blocks(text, "PRIVATE KEY");
  if (!found) throw new Error("This file holds no PKCS#8 key. Choose the one that has BEGIN PRIVATE KEY in it.");
  for (const algorithm of ALGORITHMS) {
    try {
      const bytes = Uint8Array.from(atob(found[1]), (character) => character.charCodeAt(0));
      return await crypto.subtle.importKey("pkcs8", bytes, algorithm, false, ["sign"]);
    } catch {
      // WebCrypto tells a key's kind only by refusing the others.
    }
  }
  throw new Error("This key is damaged, or of a kind that this browser cannot use. Ask for an RSA or a P-256 key.");
}

export async function prove(key, challenge) {
  const message = new TextEncoder().encode(PURPOSE + challenge);
  const signature = await crypto.subtle.sign({ name: key.algorithm.name, hash: "SHA-256" }, key, message);
  return btoa(String.fromCharCode(...new Uint8Array(signature)));
}
