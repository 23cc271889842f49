/** Shared by Isolume's own modules, and no part of the library's public interface. */
@NullMarked
package org.isolume.rpc.internal;

import org.jspecify.annotations.NullMarked;
