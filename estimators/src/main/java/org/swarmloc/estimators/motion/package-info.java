/** Internal: how a node moves between measurements. */
@NullMarked
package org.swarmloc.estimators.motion;

import org.jspecify.annotations.NullMarked;
