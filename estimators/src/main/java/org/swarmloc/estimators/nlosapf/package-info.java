/** Internal: the auxiliary particle filter of Yoshida, Sakumura and Kamakura. */
@NullMarked
package org.swarmloc.estimators.nlosapf;

import org.jspecify.annotations.NullMarked;
