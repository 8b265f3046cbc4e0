.PHONY: dotnet dotnet-library dotnet-example test-dotnet dist-dotnet

DOTNET_OUT := .cache/dotnet
MCS := mcs -warnaserror -warn:4 -optimize
# A real CoreCLR runtime, from a Python package.
CORECLR = $$(echo $(VENV)/lib/python*/site-packages/dotnetcore2/bin/dotnet)

# $(call DOTNET_PROGRAM,NAME,SOURCES): one that runs on Mono and on CoreCLR.
DOTNET_PROGRAM = $(MCS) -r:$(DOTNET_OUT)/AssetMap.dll -out:$(DOTNET_OUT)/$(1).exe $(2) \
  && cp bindings/dotnet/runtimeconfig.json $(DOTNET_OUT)/$(1).runtimeconfig.json

# $(call DOTNET_PACKAGE,RUNTIME,LIBRARY,NAME): the tests, with the library where a release has it.
DOTNET_PACKAGE = rm -rf $(DOTNET_OUT)/package && mkdir -p $(DOTNET_OUT)/package/runtimes/$(1)/native \
  && cp $(addprefix $(DOTNET_OUT)/,AssetMap.dll Tests.exe Tests.runtimeconfig.json) $(DOTNET_OUT)/package \
  && cp $(2) $(DOTNET_OUT)/package/runtimes/$(1)/native/$(3)

dotnet: c dotnet-library
	install target/release/libassetmap.$(SO) $(DOTNET_OUT)/

dotnet-library:
	$(NEED) mono-mcs
	mkdir -p $(DOTNET_OUT)
	echo '[assembly: System.Reflection.AssemblyVersion("$(VERSION)")]' > $(DOTNET_OUT)/Version.cs
	$(MCS) -unsafe -target:library -doc:$(DOTNET_OUT)/AssetMap.xml -out:$(DOTNET_OUT)/AssetMap.dll \
	  bindings/dotnet/src/*.cs $(DOTNET_OUT)/Version.cs

dotnet-example: dotnet
	$(call DOTNET_PROGRAM,Example,examples/dotnet/Server.cs)

test-dotnet: dotnet $(VENV)/.installed
	$(call DOTNET_PROGRAM,Released,tests/released/Dotnet.cs)
	mono $(DOTNET_OUT)/Released.exe | $(RELEASED) dotnet
	$(call DOTNET_PROGRAM,Tests,bindings/dotnet/tests/*.cs)
	for calls in corpus table; do python3 tests/calls/script.py $$calls > $(DOTNET_OUT)/$$calls.txt; done
	mono $(DOTNET_OUT)/Tests.exe $(DOTNET_OUT)/*.txt
	$(CORECLR) $(DOTNET_OUT)/Tests.exe $(DOTNET_OUT)/*.txt
	$(call DOTNET_PACKAGE,linux-x64,target/release/libassetmap.so,libassetmap.so)
	$(CORECLR) $(DOTNET_OUT)/package/Tests.exe

dist: dist-dotnet
dist-dotnet: dotnet dist-c
	cp $(DOTNET_OUT)/AssetMap.dll $(DOTNET_OUT)/AssetMap.xml dist/

example-dotnet: dotnet-example
