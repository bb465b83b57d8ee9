// The code that hands jobs from thread to thread, once more, so that ThreadSanitizer sees it do so.
#include "backend/device_queue.cpp"
#include "backend/dispatcher.cpp"
#include "backend/hardware.cpp"
