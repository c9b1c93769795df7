/** Internal: what the particle belief saves. */
@NullMarked
package org.swarmloc.estimators.fusion.cloud.state;

import org.jspecify.annotations.NullMarked;
