/** Internal: the default filter's particle belief, for signal strength, steps and the plan. */
@NullMarked
package org.swarmloc.estimators.cloud;

import org.jspecify.annotations.NullMarked;
