/** Internal: steps and headings from a walker's motion sensors. */
@NullMarked
package org.swarmloc.estimators.motion.deadreckoning;

import org.jspecify.annotations.NullMarked;
