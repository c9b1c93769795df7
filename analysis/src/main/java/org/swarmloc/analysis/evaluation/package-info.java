/** Internal: scoring estimates against the truth. */
@NullMarked
package org.swarmloc.analysis.evaluation;

import org.jspecify.annotations.NullMarked;
