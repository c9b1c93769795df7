/** Internal: plays the devices, the operator and the faults against a cluster, and records it. */
@NullMarked
package org.swarmloc.chaos.drive;

import org.jspecify.annotations.NullMarked;
