#include "tests/client/cli/client_checks.h"
#include "tests/server/access/reload.h"

namespace meetpass::test {
namespace {

using Words = std::vector<std::string>;

Words operator+(Words a, const Words& b) {
  a.insert(a.end(), b.begin(), b.end());
  return a;
}

class Tls : public testing::Test {
 protected:
  Tls() {
    Issue("ca", "");
    Issue("other-ca", "");
    Issue("server", "ca", "IP:127.0.0.1");
    folder_.Write("anna", RunClient({"token", "add", Path("tokens"), "anna", "viewer:*"}).out);
  }

  std::string Path(const std::string& name) const { return folder_.path() / name; }
  static void OpenSsl(const Words& arguments) {
    ChildProcess openssl(MEETPASS_OPENSSL, arguments, {});
    ASSERT_EQ(openssl.Wait(), 0) << openssl.err();
  }
  // Makes NAME.pem and NAME.key. With no issuer, it is an authority.
  void Issue(const std::string& name, const std::string& issuer,
             const std::string& other_name = "DNS:unused.example") const {
    OpenSsl(Words{"req", "-x509", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256", "-nodes",
                  "-subj", "/CN=" + name, "-addext", "subjectAltName=" + other_name, "-out",
                  Path(name + ".pem"), "-keyout", Path(name + ".key")} +
            (issuer.empty()
                 ? Words{}
                 : Words{"-CA", Path(issuer + ".pem"), "-CAkey", Path(issuer + ".key")}));
  }

  Words Serving(const std::string& cert = "server.pem",
                const std::string& key = "server.key") const {
    return {"--tls-cert", Path(cert), "--tls-key", Path(key)};
  }
  Words Tokens() const { return {"--tokens", Path("tokens")}; }
  Words Trusting(const std::string& ca = "ca") const { return {"--ca", Path(ca + ".pem")}; }
  Words Showing(const std::string& name) const {
    return Trusting() + Words{"--cert", Path(name + ".pem"), "--key", Path(name + ".key")};
  }
  Words Anna() const { return {"--token-file", Path("anna")}; }

  static Outcome WhoAmI(const ServerProcess& server, const Words& options) {
    return RunClient(Words{"whoami", "--server", server.address()} + options);
  }
  // The timetable is missing, so that a server which passes its checks still never listens.
  Outcome Start(const Words& options) const {
    ServerProcess server(options + Words{"--timetable", Path("absent.json")});
    const int status = server.Wait();
    return {status, server.out(), server.err()};
  }

  ScratchFolder folder_;
};

TEST_F(Tls, CarriesATokenAndSaysWhatIsMissing) {
  const ServerProcess server(Serving() + Tokens());
  EXPECT_THAT(WhoAmI(server, Trusting() + Anna()), Prints("anna: viewer"));
  EXPECT_THAT(RunClient({"whoami", "--server", server.address()},
                        {.variables = {"MEETPASS_CA=" + Path("ca.pem"),
                                       "MEETPASS_TOKEN_FILE=" + Path("anna")}}),
              Prints("anna: viewer"));
  EXPECT_THAT(WhoAmI(server, Trusting()), Fails(1, "needs a bearer token"));
  EXPECT_THAT(WhoAmI(server, Anna()), Fails(1, "if it uses TLS, give --ca"));
  EXPECT_THAT(WhoAmI(server, {"--tls"}), Fails(1, "name its own with --ca"));
  EXPECT_THAT(WhoAmI(server, Trusting("other-ca")),
              Fails(1, "the authority in --ca did not issue"));
  EXPECT_THAT(WhoAmI(ServerProcess(), Trusting()), Fails(1, "does not answer in TLS"));
  Issue("elsewhere", "ca");
  EXPECT_THAT(WhoAmI(ServerProcess(Serving("elsewhere.pem", "elsewhere.key")), Trusting()),
              Fails(1, "a certificate for another name"));
}

TEST_F(Tls, LetsAClientsCertificateStandForAName) {
  Issue("ctc", "ca");
  Issue("box", "ca", "DNS:ctc");
  Issue("anna", "ca");
  RunClient({"token", "add", Path("tokens"), "ctc", "feed:north", "--certificate"});
  const ServerProcess server(Serving() + Tokens() + Words{"--client-ca", Path("ca.pem")});
  EXPECT_THAT(WhoAmI(server, Showing("ctc")), Prints("ctc: feed"));
  EXPECT_THAT(WhoAmI(server, Showing("box")), Prints("ctc: feed"));
  EXPECT_THAT(WhoAmI(server, Showing("anna")), Fails(1, R"(no role to the certificate of "anna")"));
  EXPECT_THAT(WhoAmI(server, Showing("ctc") + Anna()), Prints("anna: viewer"));
  EXPECT_THAT(WhoAmI(server, Showing("ctc") + Words{"--token-file", folder_.Write("bad", "x")}),
              Fails(1, "the token is not known"));
  EXPECT_THAT(WhoAmI(server, Trusting() + Anna()), Fails(1, "give --cert FILE and --key FILE"));
  Issue("ctc", "other-ca");
  EXPECT_THAT(WhoAmI(server, Showing("ctc")), Fails(1, "its --client-ca"));
  EXPECT_THAT(WhoAmI(ServerProcess(Serving() + Tokens()), Showing("box")),
              Fails(1, "needs a bearer token"));
}

TEST_F(Tls, TakesANewCertificateOnlyIfItIsSound) {
  const ServerProcess server(Serving() + Words{"--timetable", kExampleLine});
  const ClientProcess watch(Words{"watch", "--server", server.address()} + Trusting());
  ASSERT_TRUE(Eventually([&] { return !watch.out().empty(); }));
  folder_.Write("server.key", folder_.Read("ca.key"));
  ASSERT_TRUE(Reload(server, "the certificates stay as they were"));
  EXPECT_EQ(WhoAmI(server, Trusting()).status, 0);

  Issue("server", "other-ca", "IP:127.0.0.1");
  ASSERT_TRUE(Reload(server, "valid until"));
  EXPECT_EQ(WhoAmI(server, Trusting()).status, 1);
  EXPECT_THAT(RunClient(Words{"report", "delay", "110", "b11", "5m", "--server", server.address()} +
                        Trusting("other-ca")),
              Prints("Accepted"));
  EXPECT_TRUE(Eventually([&] { return watch.out().find("evision 2") != std::string::npos; }));
  EXPECT_EQ(watch.err(), "");
}

TEST_F(Tls, FilesAreCheckedBeforeTheServerStarts) {
  OpenSsl({"pkey", "-in", Path("server.key"), "-aes128", "-passout", "pass:abcd", "-out",
           Path("locked")});
  OpenSsl(
      {"x509", "-in", Path("ca.pem"), "-key", Path("ca.key"), "-days", "-1", "-out", Path("old")});
  folder_.Write("cut", folder_.Read("server.pem") + folder_.Read("ca.pem").substr(0, 200));
  EXPECT_THAT(Start(Serving("server.pem", "ca.key")), Refuses("ca.key is not the key of"));
  EXPECT_THAT(Start(Serving("server.key", "server.pem")), Refuses("server.key has no certificate"));
  EXPECT_THAT(Start(Serving("server.pem", "locked")), Refuses("needs a passphrase"));
  EXPECT_THAT(Start(Serving("old", "ca.key")), Refuses("old expired at"));
  EXPECT_THAT(Start(Serving("cut")), Refuses("cut has a damaged certificate"));
  EXPECT_THAT(Start({"--tls-cert", Path("server.pem")}), Refuses("needs --tls-key"));
  EXPECT_THAT(Start({"--client-ca", Path("ca.pem")}), Refuses("needs --tls-cert"));
  EXPECT_THAT(Start({"--tokens", ""}), Refuses("--tokens: name a file"));
}

TEST_F(Tls, AndTokensAreNeededBeyondLoopback) {
  const Words wide = {"--listen", "0.0.0.0:0"};
  const auto passes = Refuses("absent.json");
  EXPECT_THAT(Start(wide), Refuses("without TLS (--tls-cert, --tls-key) and authentication"));
  EXPECT_THAT(Start(Words{"--listen", "[::]:0"} + Tokens()), Refuses("without TLS"));
  EXPECT_THAT(Start(wide + Serving()), Refuses("without authentication (--tokens)"));
  EXPECT_THAT(Start(wide + Serving() + Words{"--client-ca", Path("ca.pem")}),
              Refuses("without roles"));
  EXPECT_THAT(Start(wide + Serving() + Tokens()), passes);
  EXPECT_THAT(Start(wide + Words{"--insecure"}), AllOf(passes, Refuses("--insecure: 0.0.0.0")));
}

}  // namespace
}  // namespace meetpass::test
