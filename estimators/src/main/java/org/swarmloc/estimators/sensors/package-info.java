/** Internal: the sensor models that come with swarmloc, each in a package of its own. */
@NullMarked
package org.swarmloc.estimators.sensors;

import org.jspecify.annotations.NullMarked;
