/** Internal: finds the places that fit a few readings of any sensor, to start and to recover. */
@NullMarked
package org.swarmloc.estimators.fusion.search;

import org.jspecify.annotations.NullMarked;
