/** Internal: who may call the server: tokens, host names and TLS. */
@NullMarked
package org.swarmloc.gateway.access;

import org.jspecify.annotations.NullMarked;
