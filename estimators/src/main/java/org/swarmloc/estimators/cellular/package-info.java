/** Internal: the default filter's use of cell rows. */
@NullMarked
package org.swarmloc.estimators.cellular;

import org.jspecify.annotations.NullMarked;
