/** Internal: members' real classes, on a model of Pekko and in virtual time. */
@NullMarked
package org.swarmloc.chaos.virtual;

import org.jspecify.annotations.NullMarked;
