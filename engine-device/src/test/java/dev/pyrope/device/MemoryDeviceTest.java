package dev.pyrope.device;

class MemoryDeviceTest extends DeviceContract {
    @Override
    protected Device open() {
        return Device.inMemory();
    }

    @Override
    protected boolean isPersistent() {
        return false;
    }
}
