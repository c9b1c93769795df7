/** Internal: the floor plan, indexed for the filters. */
@NullMarked
package org.swarmloc.estimators.plan;

import org.jspecify.annotations.NullMarked;
