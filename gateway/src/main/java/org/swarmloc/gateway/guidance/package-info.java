/** Internal: the way from a rescuer to a node: through the plan, or where others have walked. */
@NullMarked
package org.swarmloc.gateway.guidance;

import org.jspecify.annotations.NullMarked;
