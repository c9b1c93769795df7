/** Internal: relative frames, for a swarm with no anchors and no fixes. */
@NullMarked
package org.swarmloc.estimators.fusion.frames;

import org.jspecify.annotations.NullMarked;
