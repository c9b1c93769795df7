/** Internal: which rack, bay and level an estimate lies in. */
@NullMarked
package org.swarmloc.gateway.racks;

import org.jspecify.annotations.NullMarked;
