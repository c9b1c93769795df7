/** Internal: scoring estimates against the truth. */
@NullMarked
package org.swarmloc.estimators.evaluation;

import org.jspecify.annotations.NullMarked;
