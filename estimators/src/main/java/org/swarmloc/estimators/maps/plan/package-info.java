/** Internal: the floor plan, indexed for the filters. */
@NullMarked
package org.swarmloc.estimators.maps.plan;

import org.jspecify.annotations.NullMarked;
