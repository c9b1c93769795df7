/** Internal: what the filters that stand around another one have in common. */
@NullMarked
package org.swarmloc.estimators.wrapping;

import org.jspecify.annotations.NullMarked;
