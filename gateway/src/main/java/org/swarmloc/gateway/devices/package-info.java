/** Internal: the devices that send to a server, and how each of them fares. */
@NullMarked
package org.swarmloc.gateway.devices;

import org.jspecify.annotations.NullMarked;
