/** Internal: readings that are no position, such as air and battery. */
@NullMarked
package org.swarmloc.gateway.telemetry;

import org.jspecify.annotations.NullMarked;
