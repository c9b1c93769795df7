/** Internal: the judges of a history. Each limit stands beside its reason. */
@NullMarked
package org.swarmloc.chaos.checks;

import org.jspecify.annotations.NullMarked;
