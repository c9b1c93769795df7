/** Internal: the live server, which joins the swarm, the store and the alerts to HTTP. */
@NullMarked
package org.swarmloc.gateway;

import org.jspecify.annotations.NullMarked;
