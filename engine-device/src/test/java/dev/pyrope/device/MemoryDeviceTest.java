package dev.pyrope.device;

class MemoryDeviceTest extends DeviceContract {
    @Override
    Device open() {
        return Device.inMemory();
    }

    @Override
    boolean isPersistent() {
        return false;
    }
}
