#ifndef IO_VERSION_H
#define IO_VERSION_H

#define ELAB_RELEASE "0.1.0"

#endif
