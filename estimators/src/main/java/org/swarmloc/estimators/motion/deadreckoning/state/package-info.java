/** Internal: what dead reckoning saves. */
@NullMarked
package org.swarmloc.estimators.motion.deadreckoning.state;

import org.jspecify.annotations.NullMarked;
