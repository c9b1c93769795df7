/** Internal: what dead reckoning saves. */
@NullMarked
package org.swarmloc.estimators.deadreckoning.state;

import org.jspecify.annotations.NullMarked;
