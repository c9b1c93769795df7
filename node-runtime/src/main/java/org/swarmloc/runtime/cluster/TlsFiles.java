package org.swarmloc.runtime.cluster;

import java.nio.file.Path;

/**
 * A member's credentials, in PEM.
 *
 * @param authority whoever holds a certificate that this one signed may be a member
 * @param key the private key of the certificate, in PKCS #8 with no password
 */
public record TlsFiles(Path authority, Path certificate, Path key) {}
