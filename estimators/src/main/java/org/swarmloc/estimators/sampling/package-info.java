/** Internal: random numbers for the filters that sample. */
@NullMarked
package org.swarmloc.estimators.sampling;

import org.jspecify.annotations.NullMarked;
