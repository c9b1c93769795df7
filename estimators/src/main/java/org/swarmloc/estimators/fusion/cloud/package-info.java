/** Internal: the default filter's particle belief, for signal strength, steps and the plan. */
@NullMarked
package org.swarmloc.estimators.fusion.cloud;

import org.jspecify.annotations.NullMarked;
