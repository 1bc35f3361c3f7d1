-- head 19721e97de508d448fe642ab09cbf6cbc9470db9cc6c2a3d03d63cbe4a44ff77
BEGIN TRANSACTION;
CREATE TABLE gridcover_accounts (
	book INTEGER NOT NULL, 
	owner TEXT NOT NULL, 
	wake_at BIGINT NOT NULL, 
	registered SMALLINT NOT NULL, 
	label TEXT NOT NULL, 
	cover TEXT NOT NULL, 
	payment TEXT NOT NULL, 
	attention INTEGER NOT NULL, 
	urgency DOUBLE NOT NULL, 
	state BLOB NOT NULL, notices_due INTEGER DEFAULT '0' NOT NULL, amiss_since BIGINT DEFAULT '0' NOT NULL, version BIGINT DEFAULT '0' NOT NULL, 
	PRIMARY KEY (book, owner)
);
INSERT INTO "gridcover_accounts" VALUES(1,'acme',1773359999,1,'acme
','cover_default','current',8,44000.1,X'DE0017A475736572A461636D65AA72656769737465726564C3A5636F766572AD636F7665725F64656661756C74A66C6564676572DC001581A1419CA141C3CE000B495DCE000B49D5A93132303030302E3030A93132303030302E3030C0C20000C29192CE000B49D5019197A141A93132303030302E3030CE000B49D5000001C2908090A30A420AA93132303030302E3030A93132303030302E3030A4302E3030A93132303030302E303002A4302E30300181A14200A4302E30308080A4302E3030A4302E3030A4302E3030C0AA636F6C6C61746572616C81A14384A46E616D65A143A56576656E74B2323032362D30312D30355431322E30302D35A46B696E64A463617368A6616D6F756E74A7353939392E3930A8696E746572657374949195CE000B4964C0A834343030302E3130A531312E3735CD016DA130A13080A466656573A63130302E3030A76E6F746963657382A662726561636888A46B696E64A6627265616368A77375626A656374A0A5666163747380A26964D92967726964636F7665723A6E6F746963653A623261373332393232643032326634633163346461376139A96973737565645F6174CE69A81EC0AC64656C6976657265645F6174CE69A81EC0A57465726D7381A9637572655F64617973A132A9646561646C696E657381A8646561646C696E65CE69AB6A7FAD636F7665725F64656661756C7488A46B696E64AD636F7665725F64656661756C74A77375626A656374A0A5666163747380A26964D92967726964636F7665723A6E6F746963653A623933393862666365623666643635303765613033333263A96973737565645F6174CE69B023E0AC64656C6976657265645F6174CE69B023E0A57465726D7382AD726573706F6E73655F64617973A132AF73757370656E73696F6E5F64617973A134A9646561646C696E657382AC726573706F6E73655F647565CE69B3537FA8646561646C696E65CE69B7C690A5636C6F636BCE69B023E0A9646561646C696E65739493CE69B3537FB0726573706F6E73655F6F766572647565A093CE69B7C690AF6D7061735F73757370656E73696F6EA093CE69CC51F0B26669667465656E5F646179735F76616C7565A093CE6A43EF08AC7061796D656E745F64617465A141A56865617264CE69A96230A7656E746572656481A5636F76657292CE69A55FA0CE69AB6A7FA662696C6C65649194CD5EFAA93132303030302E30309192A141A93132303030302E3030A4302E3030A3726176AB32353030303030302E3030A7726174696E677381A27370A44242422BAC7265636F72645F7374617274CE000B495DAE66697273745F696E766F6963657391CE000B495DA66A756467656495CE69AB6A7F94A93132303030302E3030CD5EFAA4302E3030AA313830303030302E303094A93132303030302E3030CD5EFAA4302E3030AA313830303030302E3030A9353939392E39303030A23830A5726973656EC3A56361757365B67468652056616C7565206174205269736B20726F7365A662726561636886A573696E6365CE69A55FA0A56361757365B67468652056616C7565206174205269736B20726F7365A56461795F30CE000B4961AC64656661756C7465645F6174CE69AB6A7FA472617465A531312E3735A76368617267657392A130A63130302E3030AE6C696D69745F726573746F726564CE0037B9DBA96665655F6974656D739193CE000B4964A834343030302E3130A63130302E3030BDE04606',0,1772445600,8);
CREATE TABLE gridcover_alembic_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT gridcover_alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "gridcover_alembic_version" VALUES('2');
CREATE TABLE gridcover_books (
	id INTEGER NOT NULL, 
	name TEXT NOT NULL, 
	rulebook TEXT NOT NULL, 
	stamp TEXT NOT NULL, 
	live SMALLINT NOT NULL, 
	delivers SMALLINT NOT NULL, 
	clock BIGINT NOT NULL, 
	version BIGINT NOT NULL, 
	journal_seq BIGINT NOT NULL, 
	journal_hash TEXT NOT NULL, 
	shared_seq BIGINT NOT NULL, 
	log_seq BIGINT NOT NULL, 
	log_hash TEXT NOT NULL, began INTEGER DEFAULT '1' NOT NULL, 
	PRIMARY KEY (id), 
	UNIQUE (name)
);
INSERT INTO "gridcover_books" VALUES(1,'main','dcusa','gridcover 0.2.0, dcusa 0.2.0 revision 2, holidays 0.111, tzdata 2026.6 054ba594, state 52383062',1,0,1773151200,8,25,'19721e97de508d448fe642ab09cbf6cbfbaa92ed50986c994a08b05a339b73e8',15,7,'c9470db9cc6c2a3d03d63cbe4a44ff771159002903f8bebe284a2550db46781c',2);
CREATE TABLE gridcover_documents (
	book INTEGER NOT NULL, 
	sha256 TEXT NOT NULL, 
	content BLOB NOT NULL, 
	PRIMARY KEY (book, sha256)
);
CREATE TABLE gridcover_journal (
	book INTEGER NOT NULL, 
	seq BIGINT NOT NULL, 
	id TEXT NOT NULL, 
	type TEXT NOT NULL, 
	owner TEXT NOT NULL, 
	at BIGINT NOT NULL, 
	recorded_at BIGINT NOT NULL, 
	shared SMALLINT NOT NULL, 
	body TEXT NOT NULL, 
	hash TEXT NOT NULL, 
	period BIGINT, 
	PRIMARY KEY (book, seq)
);
INSERT INTO "gridcover_journal" VALUES(1,1,'gridcover:clock:c0af5bcc1bd662069566ae41','clock.ticked','',1767614400,1767614400,0,'{"id":"gridcover:clock:c0af5bcc1bd662069566ae41","type":"clock.ticked","at":"2026-01-05T12:00:00Z","live":true}','0c6ca3181d0c8e315af09c5739a1de3be3c6acd55738c9dc982ced5073413279',NULL);
INSERT INTO "gridcover_journal" VALUES(1,2,'2026-01-05T12.00-1','base_rate.set','',1766016000,1767614400,1,'{"id":"2026-01-05T12.00-1","type":"base_rate.set","at":"2025-12-18T00:00:00Z","rate":"3.75"}','b5461bf3e81c954c6c4f9ce3f66314fffa989bf5e2f9fcaa34652ad1b24d0e5d',NULL);
INSERT INTO "gridcover_journal" VALUES(1,3,'2026-01-05T12.00-2','rav.set','',1767571200,1767614400,1,'{"id":"2026-01-05T12.00-2","type":"rav.set","at":"2026-01-05T00:00:00Z","amount":"25000000.00"}','092d0ea4c55b1d0e7fca6702bddf0f9ee0dfb4098b933665478048f2c4d87caa',NULL);
INSERT INTO "gridcover_journal" VALUES(1,4,'2026-01-05T12.00-3','user.registered','acme',1767571200,1767614400,0,'{"id":"2026-01-05T12.00-3","type":"user.registered","at":"2026-01-05T00:00:00Z","user":"acme"}','1d30e0ab13186d167644cbcfd3ef14d3a8c82395ad8050a43c20e280c9adab60',842);
INSERT INTO "gridcover_journal" VALUES(1,5,'2026-01-05T12.00-4','rating.set','acme',1767571200,1767614400,0,'{"id":"2026-01-05T12.00-4","type":"rating.set","at":"2026-01-05T00:00:00Z","agency":"sp","rating":"BBB+","party":"acme"}','44a5ef010ed9ff59a47f34042e75ae901aa3aa36a3954d08a9740346db49ef45',842);
INSERT INTO "gridcover_journal" VALUES(1,6,'2026-01-05T12.00-5','collateral.lodged','acme',1767571200,1767614400,0,'{"id":"2026-01-05T12.00-5","type":"collateral.lodged","at":"2026-01-05T00:00:00Z","user":"acme","collateral":"C","amount":"10000.00","kind":"cash"}','45b17ce3d2b8f597d6007425d8e3ee233062458023f84337672796c17e4a7d7a',842);
INSERT INTO "gridcover_journal" VALUES(1,7,'2026-03-02T10.00-1','invoice.issued','acme',1772445600,1772445600,0,'{"id":"2026-03-02T10.00-1","type":"invoice.issued","at":"2026-03-02T10:00:00Z","user":"acme","invoice":"A","amount":"120000.00","due":"2026-06-30"}','5f4789d285ad6cfebc025965946d6221c3adb27f8805b1bb0bd9eaec5f4f952e',845);
INSERT INTO "gridcover_journal" VALUES(1,8,'2026-03-02T10.00-2','invoice.issued','acme',1772445600,1772445600,0,'{"id":"2026-03-02T10.00-2","type":"invoice.issued","at":"2026-03-02T10:00:00Z","user":"acme","invoice":"B","amount":"4000.10","due":"2026-03-04","category":"other"}','6e4bd417bbe307410897a7f26f9159cc705965b41838f1bf9b3e53e2e3e7e045',845);
INSERT INTO "gridcover_journal" VALUES(1,9,'gridcover:clock:287de9c9393ea2fb8ad9c2f9','clock.ticked','',1772445600,1772445600,0,'{"id":"gridcover:clock:287de9c9393ea2fb8ad9c2f9","type":"clock.ticked","at":"2026-03-02T10:00:00Z","live":true,"batch":2}','580a16d5d1515c87c3b7e2054f312e32891df1c8836b24d6717172fcd57442ef',NULL);
INSERT INTO "gridcover_journal" VALUES(1,10,'gridcover:notice:e433a2f8de096a089943abe4','notice.issued','acme',1772528400,1772528400,0,'{"id":"gridcover:notice:e433a2f8de096a089943abe4","type":"notice.issued","at":"2026-03-03T09:00:00Z","user":"acme","kind":"breach","clause":"3.2","facts":{"value_at_risk":"120000.00","credit_allowance":"100000.00","credit_limit":"110000.00","indebtedness_ratio":"109.09","ratio_limit":"100.00","unpaid":"124000.10","overdue":"0.00","prepayment":"0.00","written_off":"0.00","collateral":"10000.00","shortfall":"40000.00","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":"0","cure_days":"2","cure":"Bring the ratio to 80% or less: lodge GBP 40,000.00 of collateral, or pay GBP 36,000.10.","cause":"the Value at Risk rose","suspends":"yes","deadline":"2026-03-05T23:59:59+00:00"}}','f5c2eb207a53163d9f36947d118ab2a98927ba9c1260058c2c8c62d7ee917589',845);
INSERT INTO "gridcover_journal" VALUES(1,11,'2026-03-03T12.00-1','payment.received','acme',1772463600,1772539200,0,'{"id":"2026-03-03T12.00-1","type":"payment.received","at":"2026-03-02T15:00:00Z","user":"acme","amount":"50000.00","invoice":"A"}','0447a0790f3f5ef188b46e0a509ed5bcbaea04fa0ee4ffbcdc6405723bf15bf4',845);
INSERT INTO "gridcover_journal" VALUES(1,12,'gridcover:cure:dd7e00262599a68590600126','cure.recorded','acme',1772463600,1772539200,0,'{"id":"gridcover:cure:dd7e00262599a68590600126","type":"cure.recorded","at":"2026-03-02T15:00:00Z","user":"acme","since":"2026-03-02T10:00:00Z","state":"breached","facts":{"interest":"0","fee":"0.00"}}','3274a14a68511f9ac4e6f59653223e2acb9ee4bf4d45e1e44359840118e2f2a2',845);
INSERT INTO "gridcover_journal" VALUES(1,13,'gridcover:notice:26ecb1db578b813db8548d83','notice.issued','acme',1772539200,1772539200,1,'{"id":"gridcover:notice:26ecb1db578b813db8548d83","type":"notice.issued","at":"2026-03-03T12:00:00Z","user":"acme","kind":"withdrawal","subject":"gridcover:notice:e433a2f8de096a089943abe4","clause":"3.2","facts":{"withdrawn_kind":"breach","withdrawn_subject":"","withdrawn_issued_at":"2026-03-03T09:00:00+00:00"}}','4d9f8946812ca6b1f0261910f17920d113ce3b7e7c69abc94a554457a9d63fd1',845);
INSERT INTO "gridcover_journal" VALUES(1,14,'gridcover:clock:71f4e53a425c8a1a8ba0a4a0','clock.ticked','',1772539200,1772539200,0,'{"id":"gridcover:clock:71f4e53a425c8a1a8ba0a4a0","type":"clock.ticked","at":"2026-03-03T12:00:00Z","live":true,"batch":3}','2c85bbde6e8773a0a11d096f65f05418a5e5adde378c097533c801d187b6a778',NULL);
INSERT INTO "gridcover_journal" VALUES(1,15,'2026-03-04T12.00-1','event.voided','',1772625600,1772625600,1,'{"id":"2026-03-04T12.00-1","type":"event.voided","at":"2026-03-04T12:00:00Z","event":"2026-03-03T12.00-1"}','b767465d4da94fb949ab5e800f12bbce51ddd33659106489bb76c17d4b5460a1',NULL);
INSERT INTO "gridcover_journal" VALUES(1,16,'gridcover:notice:b2a732922d022f4c1c4da7a9','notice.issued','acme',1772625600,1772625600,0,'{"id":"gridcover:notice:b2a732922d022f4c1c4da7a9","type":"notice.issued","at":"2026-03-04T12:00:00Z","user":"acme","kind":"breach","clause":"3.2","facts":{"value_at_risk":"120000.00","credit_allowance":"100000.00","credit_limit":"110000.00","indebtedness_ratio":"109.09","ratio_limit":"100.00","unpaid":"124000.10","overdue":"0.00","prepayment":"0.00","written_off":"0.00","collateral":"10000.00","shortfall":"40000.00","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":"0","cure_days":"2","cure":"Bring the ratio to 80% or less: lodge GBP 40,000.00 of collateral, or pay GBP 36,000.10.","cause":"the Value at Risk rose","suspends":"yes","deadline":"2026-03-06T23:59:59+00:00"}}','509619d83bdbfa3ca002749a52bb9371c565b6fa4ac905118ba1e790b905973d',845);
INSERT INTO "gridcover_journal" VALUES(1,17,'gridcover:clock:6ce986badb696de423c973b3','clock.ticked','',1772625600,1772625600,0,'{"id":"gridcover:clock:6ce986badb696de423c973b3","type":"clock.ticked","at":"2026-03-04T12:00:00Z","live":true,"batch":2}','cfcee92fb75e266dc4043ba590110e861ba1fb1ff916762778a790a6c050efa1',NULL);
INSERT INTO "gridcover_journal" VALUES(1,18,'gridcover:notice:08dc13df1ae46a1d70aec936','notice.issued','acme',1772701200,1772701200,0,'{"id":"gridcover:notice:08dc13df1ae46a1d70aec936","type":"notice.issued","at":"2026-03-05T09:00:00Z","user":"acme","kind":"payment_default","subject":"B","clause":"4.1","facts":{"value_at_risk":"120000.00","credit_allowance":"100000.00","credit_limit":"110000.00","indebtedness_ratio":"109.09","ratio_limit":"100.00","unpaid":"124000.10","overdue":"4000.10","prepayment":"0.00","written_off":"0.00","collateral":"10000.00","shortfall":"40000.00","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":"1","invoice":"B","amount":"4000.10","due":"2026-03-04","cure":"Pay GBP 4,000.10 on invoice B.","recovery_plan":"4000.10 from cash C"}}','01d88e567b657511d267e0e41e29dc5dea6d1113824273a027b39ba8930aeed6',845);
INSERT INTO "gridcover_journal" VALUES(1,19,'gridcover:clock:5c976a2313f4c9a0a266ac61','clock.ticked','',1772701200,1772701200,0,'{"id":"gridcover:clock:5c976a2313f4c9a0a266ac61","type":"clock.ticked","at":"2026-03-05T09:00:00Z","live":true,"batch":1}','d3443e15c1099310c8bf4e1c9e5d6bc8693b77d9b29c921c6e6babe2d97f8b02',NULL);
INSERT INTO "gridcover_journal" VALUES(1,20,'2026-03-05T11.00-1','recovery.ordered','acme',1772708400,1772708400,0,'{"id":"2026-03-05T11.00-1","type":"recovery.ordered","at":"2026-03-05T11:00:00Z","user":"acme"}','3db9799a38b0023beb33044934272ca8a18c4e5ea141e4432bb089cb339011aa',845);
INSERT INTO "gridcover_journal" VALUES(1,21,'gridcover:decision:cbc8f1c437286aace814a074','decision.recorded','acme',1772708400,1772708400,0,'{"id":"gridcover:decision:cbc8f1c437286aace814a074","type":"decision.recorded","at":"2026-03-05T11:00:00Z","user":"acme","event":"2026-03-05T11.00-1","draws":[{"user":"acme","source":"cash","name":"C","amount":"4000.10"}],"invoices":["B"]}','240fd6b77909252032e213987830636c9b7f13b66917f787179b9de116e58e02',845);
INSERT INTO "gridcover_journal" VALUES(1,22,'gridcover:notice:214e2df5a803be7d2cd1c5c3','notice.issued','acme',1772708400,1772708400,0,'{"id":"gridcover:notice:214e2df5a803be7d2cd1c5c3","type":"notice.issued","at":"2026-03-05T11:00:00Z","user":"acme","kind":"draw","subject":"2026-03-05T11.00-1","clause":"4.2","facts":{"value_at_risk":"120000.00","credit_allowance":"100000.00","credit_limit":"105999.90","indebtedness_ratio":"113.21","ratio_limit":"100.00","unpaid":"120000.00","overdue":"0.00","prepayment":"0.00","written_off":"0.00","collateral":"5999.90","shortfall":"44000.10","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":"1","drawn":"4000.10","draws":"4000.10 from cash C"},"copies":["operator"]}','7d3dd69284b0ed7c29ead8d7b642aba557b60ae9151e156f5dd23dd44d6c090d',845);
INSERT INTO "gridcover_journal" VALUES(1,23,'gridcover:clock:fe149c0f2b543b7c80e147b5','clock.ticked','',1772708400,1772708400,0,'{"id":"gridcover:clock:fe149c0f2b543b7c80e147b5","type":"clock.ticked","at":"2026-03-05T11:00:00Z","live":true,"batch":3}','3bbb7bdb6d9c69f7e2a2214b5d4e17f72f38a09dc4747c24c3760aebd305fd95',NULL);
INSERT INTO "gridcover_journal" VALUES(1,24,'gridcover:notice:b9398bfceb6fd6507ea0332c','notice.issued','acme',1773151200,1773151200,0,'{"id":"gridcover:notice:b9398bfceb6fd6507ea0332c","type":"notice.issued","at":"2026-03-10T14:00:00Z","user":"acme","kind":"cover_default","clause":"3.5","facts":{"value_at_risk":"120000.00","credit_allowance":"100000.00","credit_limit":"105999.90","indebtedness_ratio":"113.21","ratio_limit":"80.00","unpaid":"120000.00","overdue":"0.00","prepayment":"0.00","written_off":"0.00","collateral":"5999.90","shortfall":"44000.10","payables":"0.00","interest":"14.16","fees":"100.00","charges_owed":"114.16","late_payments":"1","response_days":"2","suspension_days":"4","cure":"Bring the ratio to 80% or less: lodge GBP 44,000.10 of collateral, or pay GBP 35,200.08.","response_due":"2026-03-12T23:59:59+00:00","deadline":"2026-03-16T09:00:00+00:00"},"copies":["authority","operator"]}','00b71b58ac91851e31ee586d4ff331a4908e2e80a7ad608e28b7331b2edff11a',845);
INSERT INTO "gridcover_journal" VALUES(1,25,'gridcover:clock:bf0acfe1d3e3c365334fa9e4','clock.ticked','',1773151200,1773151200,0,'{"id":"gridcover:clock:bf0acfe1d3e3c365334fa9e4","type":"clock.ticked","at":"2026-03-10T14:00:00Z","live":true,"batch":1}','19721e97de508d448fe642ab09cbf6cbfbaa92ed50986c994a08b05a339b73e8',NULL);
CREATE TABLE gridcover_log (
	book INTEGER NOT NULL, 
	seq BIGINT NOT NULL, 
	owner TEXT NOT NULL, 
	at BIGINT NOT NULL, 
	retracts BIGINT, 
	body TEXT NOT NULL, 
	hash TEXT NOT NULL, 
	PRIMARY KEY (book, seq)
);
INSERT INTO "gridcover_log" VALUES(1,1,'acme',1772445600,NULL,'{"seq":1,"kind":"transition","user":"acme","machine":"cover","source":"normal","to":"breached","at":1772445600,"recorded_at":1772445600,"cause":"invoice.issued 2026-03-02T10.00-1, invoice.issued 2026-03-02T10.00-2","events":["2026-03-02T10.00-1","2026-03-02T10.00-2"],"clause":"3.2","figures":{"value_at_risk":"120000.00","credit_allowance":"100000.00","credit_limit":"110000.00","indebtedness_ratio":"109.09","ratio_limit":"100.00","unpaid":"124000.10","overdue":"0.00","prepayment":"0.00","written_off":"0.00","collateral":"10000.00","shortfall":"40000.00","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":0},"edition":"DCUSA Schedule 1, 2005 draft"}','a13a4f5b6aa79bce096672cdc0a712822324122522a81ae3a3c114ed2055af06');
INSERT INTO "gridcover_log" VALUES(1,2,'acme',1772463600,NULL,'{"seq":2,"kind":"transition","user":"acme","machine":"cover","source":"breached","to":"normal","at":1772463600,"recorded_at":1772539200,"cause":"payment.received 2026-03-03T12.00-1","events":["2026-03-03T12.00-1"],"clause":"3.2","figures":{"value_at_risk":"70000.00","credit_allowance":"100000.00","credit_limit":"110000.00","indebtedness_ratio":"63.64","ratio_limit":"100.00","unpaid":"74000.10","overdue":"0.00","prepayment":"0.00","written_off":"0.00","collateral":"10000.00","shortfall":"0.00","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":0},"edition":"DCUSA Schedule 1, 2005 draft"}','6ba39ccab649165b4e31da1e8641d75dd9d50192fd041d5cacc0fe5bef11786f');
INSERT INTO "gridcover_log" VALUES(1,3,'acme',1772463600,2,'{"seq":3,"kind":"retraction","user":"acme","machine":"cover","source":"breached","to":"normal","at":1772463600,"recorded_at":1772625600,"cause":"event.voided 2026-03-04T12.00-1","events":["2026-03-04T12.00-1"],"clause":"3.2","figures":{"value_at_risk":"70000.00","credit_allowance":"100000.00","credit_limit":"110000.00","indebtedness_ratio":"63.64","ratio_limit":"100.00","unpaid":"74000.10","overdue":"0.00","prepayment":"0.00","written_off":"0.00","collateral":"10000.00","shortfall":"0.00","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":0},"edition":"DCUSA Schedule 1, 2005 draft","retracts":2}','490ff7a58fa9310ccab79b6269ac71d2a9894ed701a40cb1b993c59861dc031b');
INSERT INTO "gridcover_log" VALUES(1,4,'acme',1772645400,NULL,'{"seq":4,"kind":"transition","user":"acme","machine":"payment","source":"current","to":"payment_default","at":1772645400,"recorded_at":1772701200,"cause":"deadline payment_date B","events":[],"clause":"4.1","figures":{"value_at_risk":"120000.00","credit_allowance":"100000.00","credit_limit":"110000.00","indebtedness_ratio":"109.09","ratio_limit":"100.00","unpaid":"124000.10","overdue":"4000.10","prepayment":"0.00","written_off":"0.00","collateral":"10000.00","shortfall":"40000.00","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":1},"edition":"DCUSA Schedule 1, 2005 draft"}','f2cc7770aea2277cf566b5414e4091f260b49af848770dfc5dc72ede93f7398f');
INSERT INTO "gridcover_log" VALUES(1,5,'acme',1772708400,NULL,'{"seq":5,"kind":"draw","user":"acme","machine":"recovery","source":"cash","to":"drawn","at":1772708400,"recorded_at":1772708400,"cause":"recovery.ordered 2026-03-05T11.00-1","events":["2026-03-05T11.00-1"],"clause":"4.2(b)","figures":{"amount":"4000.10","instrument":"C"},"edition":"DCUSA Schedule 1, 2005 draft"}','48c89cc859e8799299db14e3b039037f822be2b7a90d07b91d7499e5163533ab');
INSERT INTO "gridcover_log" VALUES(1,6,'acme',1772708400,NULL,'{"seq":6,"kind":"transition","user":"acme","machine":"payment","source":"payment_default","to":"current","at":1772708400,"recorded_at":1772708400,"cause":"recovery.ordered 2026-03-05T11.00-1","events":["2026-03-05T11.00-1"],"clause":"4.2","figures":{"value_at_risk":"120000.00","credit_allowance":"100000.00","credit_limit":"105999.90","indebtedness_ratio":"113.21","ratio_limit":"100.00","unpaid":"120000.00","overdue":"0.00","prepayment":"0.00","written_off":"0.00","collateral":"5999.90","shortfall":"44000.10","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":1},"edition":"DCUSA Schedule 1, 2005 draft"}','dffdf9768a8b8722c85b04bdbf045e64f1342b9a6ccf8f2e1361d3341a5e2f1b');
INSERT INTO "gridcover_log" VALUES(1,7,'acme',1772841599,NULL,'{"seq":7,"kind":"transition","user":"acme","machine":"cover","source":"breached","to":"cover_default","at":1772841599,"recorded_at":1773151200,"cause":"deadline cure_period","events":[],"clause":"3.3","figures":{"value_at_risk":"120000.00","credit_allowance":"100000.00","credit_limit":"105999.90","indebtedness_ratio":"113.21","ratio_limit":"100.00","unpaid":"120000.00","overdue":"0.00","prepayment":"0.00","written_off":"0.00","collateral":"5999.90","shortfall":"44000.10","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":1},"edition":"DCUSA Schedule 1, 2005 draft"}','c9470db9cc6c2a3d03d63cbe4a44ff771159002903f8bebe284a2550db46781c');
CREATE TABLE gridcover_outbox (
	book INTEGER NOT NULL, 
	notice TEXT NOT NULL, 
	recipient TEXT NOT NULL, 
	seq BIGINT NOT NULL, 
	owner TEXT NOT NULL, 
	state TEXT NOT NULL, 
	attempts INTEGER NOT NULL, 
	next_at BIGINT NOT NULL, 
	channels_done TEXT NOT NULL, 
	error TEXT, 
	delivered_at BIGINT, 
	PRIMARY KEY (book, notice, recipient)
);
CREATE TABLE gridcover_sessions (
	hash TEXT NOT NULL, 
	token TEXT NOT NULL, 
	purpose TEXT NOT NULL, 
	expires_at BIGINT NOT NULL, claims TEXT, 
	PRIMARY KEY (hash)
);
CREATE TABLE gridcover_snapshots (
	book INTEGER NOT NULL, 
	owner TEXT NOT NULL, 
	at BIGINT NOT NULL, 
	state BLOB NOT NULL, 
	PRIMARY KEY (book, owner, at)
);
INSERT INTO "gridcover_snapshots" VALUES(1,'acme',1773151200,X'DE0017A475736572A461636D65AA72656769737465726564C3A5636F766572AD636F7665725F64656661756C74A66C6564676572DC001581A1419CA141C3CE000B495DCE000B49D5A93132303030302E3030A93132303030302E3030C0C20000C29192CE000B49D5019197A141A93132303030302E3030CE000B49D5000001C2908090A30A420AA93132303030302E3030A93132303030302E3030A4302E3030A93132303030302E303002A4302E30300181A14200A4302E30308080A4302E3030A4302E3030A4302E3030C0AA636F6C6C61746572616C81A14384A46E616D65A143A56576656E74B2323032362D30312D30355431322E30302D35A46B696E64A463617368A6616D6F756E74A7353939392E3930A8696E746572657374949195CE000B4964C0A834343030302E3130A531312E3735CD016DA130A13080A466656573A63130302E3030A76E6F746963657382A662726561636888A46B696E64A6627265616368A77375626A656374A0A5666163747380A26964D92967726964636F7665723A6E6F746963653A623261373332393232643032326634633163346461376139A96973737565645F6174CE69A81EC0AC64656C6976657265645F6174CE69A81EC0A57465726D7381A9637572655F64617973A132A9646561646C696E657381A8646561646C696E65CE69AB6A7FAD636F7665725F64656661756C7488A46B696E64AD636F7665725F64656661756C74A77375626A656374A0A5666163747380A26964D92967726964636F7665723A6E6F746963653A623933393862666365623666643635303765613033333263A96973737565645F6174CE69B023E0AC64656C6976657265645F6174CE69B023E0A57465726D7382AD726573706F6E73655F64617973A132AF73757370656E73696F6E5F64617973A134A9646561646C696E657382AC726573706F6E73655F647565CE69B3537FA8646561646C696E65CE69B7C690A5636C6F636BCE69B023E0A9646561646C696E65739493CE69B3537FB0726573706F6E73655F6F766572647565A093CE69B7C690AF6D7061735F73757370656E73696F6EA093CE69CC51F0B26669667465656E5F646179735F76616C7565A093CE6A43EF08AC7061796D656E745F64617465A141A56865617264CE69A96230A7656E746572656481A5636F76657292CE69A55FA0CE69AB6A7FA662696C6C65649194CD5EFAA93132303030302E30309192A141A93132303030302E3030A4302E3030A3726176AB32353030303030302E3030A7726174696E677381A27370A44242422BAC7265636F72645F7374617274CE000B495DAE66697273745F696E766F6963657391CE000B495DA66A756467656495CE69AB6A7F94A93132303030302E3030CD5EFAA4302E3030AA313830303030302E303094A93132303030302E3030CD5EFAA4302E3030AA313830303030302E3030A9353939392E39303030A23830A5726973656EC3A56361757365B67468652056616C7565206174205269736B20726F7365A662726561636886A573696E6365CE69A55FA0A56361757365B67468652056616C7565206174205269736B20726F7365A56461795F30CE000B4961AC64656661756C7465645F6174CE69AB6A7FA472617465A531312E3735A76368617267657392A130A63130302E3030AE6C696D69745F726573746F726564CE0037B9DBA96665655F6974656D739193CE000B4964A834343030302E3130A63130302E3030BDE04606');
CREATE TABLE gridcover_tokens (
	hash TEXT NOT NULL, 
	name TEXT NOT NULL, 
	books TEXT NOT NULL, 
	writable SMALLINT NOT NULL, 
	created_at BIGINT NOT NULL, 
	revoked_at BIGINT, role TEXT, owner TEXT, expires_at BIGINT, 
	PRIMARY KEY (hash)
);
CREATE UNIQUE INDEX gridcover_journal_id ON gridcover_journal (book, id);
CREATE INDEX gridcover_journal_owner ON gridcover_journal (book, period, owner, at);
CREATE INDEX gridcover_journal_shared ON gridcover_journal (book, seq) WHERE shared = 1;
CREATE INDEX gridcover_journal_notices ON gridcover_journal (book, seq) WHERE type = 'notice.issued';
CREATE INDEX gridcover_log_owner ON gridcover_log (book, owner, at);
CREATE INDEX gridcover_log_retracts ON gridcover_log (book, retracts) WHERE retracts IS NOT NULL;
CREATE INDEX gridcover_accounts_wake ON gridcover_accounts (book, wake_at);
CREATE INDEX gridcover_outbox_state ON gridcover_outbox (book, state, seq);
CREATE UNIQUE INDEX gridcover_tokens_name ON gridcover_tokens (name) WHERE revoked_at IS NULL;
CREATE INDEX gridcover_journal_memos ON gridcover_journal (book, seq) WHERE type = 'memo.recorded';
CREATE INDEX gridcover_accounts_notices_due ON gridcover_accounts (book) WHERE notices_due > 0;
CREATE INDEX gridcover_accounts_amiss ON gridcover_accounts (book, amiss_since) WHERE attention > 0;
COMMIT;
