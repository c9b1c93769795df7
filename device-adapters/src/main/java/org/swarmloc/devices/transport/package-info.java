/** Internal: the ways by which a device's bytes arrive. */
@NullMarked
package org.swarmloc.devices.transport;

import org.jspecify.annotations.NullMarked;
