/** Internal: the pairing and the sessions that make a phone's browser a node. */
@NullMarked
package org.swarmloc.gateway.phones;

import org.jspecify.annotations.NullMarked;
