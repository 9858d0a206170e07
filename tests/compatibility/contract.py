"""Messages and methods from a descriptor set alone, as a client of that release knows them."""

from google.protobuf import descriptor_pb2, descriptor_pool, message_factory


class Contract:
    def __init__(self, descriptor_set):
        pool = descriptor_pool.DescriptorPool()
        self.factory = message_factory.MessageFactory(pool)
        self.pool = pool
        self.methods = {}  # By name, such as "ListRooms".
        for file in descriptor_pb2.FileDescriptorSet.FromString(descriptor_set.read_bytes()).file:
            pool.Add(file)
            for service in pool.FindFileByName(file.name).services_by_name.values():
                for method in service.methods:
                    assert method.name not in self.methods, method.full_name
                    self.methods[method.name] = method

    def path(self, method):
        return f"/{self.methods[method].containing_service.full_name}/{method}"

    def request(self, method, **fields):
        """The encoded request. A dictionary stands for a message, and a name for an enum value."""
        return self.factory.GetPrototype(self.methods[method].input_type)(
            **fields).SerializeToString()

    def response(self, method, encoded):
        """Without the fields that later releases have added."""
        message = self.factory.GetPrototype(self.methods[method].output_type).FromString(encoded)
        message.DiscardUnknownFields()
        return message

    def __getattr__(self, name):
        """The number of an enum value, such as ROLE_OBSERVER."""
        for method in self.methods.values():
            service_file = method.containing_service.file
            for file in (service_file, *service_file.dependencies):
                for enum in file.enum_types_by_name.values():
                    if name in enum.values_by_name:
                        return enum.values_by_name[name].number
        raise AttributeError(name)
