/** Internal: the endpoints of the HTTP API. */
@NullMarked
package org.swarmloc.gateway.routes;

import org.jspecify.annotations.NullMarked;
