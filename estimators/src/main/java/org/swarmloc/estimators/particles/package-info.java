/** Internal: random numbers for the filters that sample. */
@NullMarked
package org.swarmloc.estimators.particles;

import org.jspecify.annotations.NullMarked;
